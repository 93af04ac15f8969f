package fieldtest_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/field/fieldtest"
	"github.com/edmonds/edmonds/internal/testutil"
)

// faultyPrime is GF(101) with the named fault.
type faultyPrime struct {
	field.Field[uint64]
	fault string
}

func pick[T any](faulty bool, wrong, right T) T {
	if faulty {
		return wrong
	}
	return right
}

func (f faultyPrime) Add(a, b uint64) uint64 {
	return pick(f.fault == "unreduced sum", a+b, f.Field.Add(a, b))
}

func (f faultyPrime) Neg(a uint64) uint64 { return pick(f.fault == "−0 is p", 101-a, f.Field.Neg(a)) }

func (f faultyPrime) Mul(a, b uint64) uint64 {
	if f.fault == "one wrong product" && a == 2 && b == 3 {
		return 7
	}
	if f.fault == "product is the maximum" && a*b != 0 {
		return max(a, b)
	}
	return f.Field.Mul(a, b)
}

func (f faultyPrime) Inv(a uint64) uint64 {
	if f.fault == "inverse of zero" && a == 0 {
		return 0
	}
	return pick(f.fault == "wrong inverse", a, f.Field.Inv(a))
}

func (f faultyPrime) Equal(a, b uint64) bool { return f.fault == "all equal" || a == b }

func (f faultyPrime) Characteristic() *big.Int {
	if p, ok := map[string]int64{"characteristic 0": 0, "characteristic 103": 103, "characteristic 202": 202}[f.fault]; ok {
		return big.NewInt(p)
	}
	return pick(f.fault == "nil characteristic", nil, f.Field.Characteristic())
}

func (f faultyPrime) Order() *big.Int {
	if q, ok := map[string]int64{"order 0": 0, "order 100": 100, "order 101²": 10201}[f.fault]; ok {
		return big.NewInt(q)
	}
	return f.Field.Order()
}

func (f faultyPrime) Element(index uint64) uint64 {
	if f.fault == "no wrapping" {
		index = min(index, 100)
	}
	return f.Field.Element(pick(f.fault == "numbered from 1", index+1, index))
}

func (f faultyPrime) Format(a uint64) string {
	return fmt.Sprintf(pick(f.fault == "hexadecimal", "%x", "%d"), a)
}

func (f faultyPrime) Parse(text string) (uint64, error) {
	if f.fault == "Parse panics" {
		_ = text[0]
	}
	return f.Field.Parse(text)
}

func (f faultyPrime) Reduce(a uint64) (uint64, error) {
	return pick(f.fault == "wrong Reduce", 0, a), nil
}

func (f faultyPrime) String() string { return pick(f.fault == "no name", "", "faulty") }

func TestFaultsAreNamed(t *testing.T) {
	base := testutil.Must(field.NewPrime(101))
	fieldtest.Check(t, faultyPrime{base, "none"})
	for fault, law := range map[string]string{
		"unreduced sum": "addition", "−0 is p": "text", "one wrong product": "multiplication", "product is the maximum": "distributivity",
		"inverse of zero": "inverse", "wrong inverse": "inverse", "all equal": "equality",
		"characteristic 0": "Characteristic", "characteristic 103": "Characteristic", "characteristic 202": "Characteristic", "nil characteristic": "Characteristic",
		"order 0": "Element", "order 100": "Order", "order 101²": "Element", "no wrapping": "Element", "numbered from 1": "Element",
		"hexadecimal": "text", "Parse panics": "text", "no name": "text", "wrong Reduce": "Reduce",
	} {
		wantBroken(t, fault, fieldtest.Verify(faultyPrime{base, fault}), law)
	}
}

func wantBroken(t *testing.T, fault string, err error, law string) {
	t.Helper()
	if !errors.Is(err, fieldtest.ErrLaw) || !strings.Contains(err.Error(), "law broken: "+law) {
		t.Errorf("%s: error %v, want one about %s", fault, err, law)
	}
}

type inPlace struct{ field.Rationals }

func (inPlace) Neg(a *big.Rat) *big.Rat { return a.Neg(a) }

type sharedResult struct {
	field.Rationals
	scratch *big.Rat
}

func (f sharedResult) Mul(a, b *big.Rat) *big.Rat { return f.scratch.Mul(a, b) }

func TestMutationIsCaught(t *testing.T) {
	wantBroken(t, "in place", fieldtest.Verify(inPlace{}), "immutability")
	wantBroken(t, "shared result", fieldtest.Verify(sharedResult{scratch: new(big.Rat)}), "immutability")
}

func TestRingsAreCaught(t *testing.T) {
	wantBroken(t, "Z/15", fieldtest.Verify(testutil.UserField{P: 15}), "inverse")
	wantBroken(t, "nil", fieldtest.Verify[int](nil), "the field is nil")

	// Over a field that it does not know, NewExtension misses that t² − 1/4
	// factors. Only a sample reaches a zero divisor.
	unknown := struct{ field.Field[*big.Rat] }{field.Rationals{}}
	ring := testutil.Must(field.NewExtension(unknown, []*big.Rat{big.NewRat(-1, 4), new(big.Rat), big.NewRat(1, 1)}))
	fieldtest.Check(t, ring)
	if err := fieldtest.Verify(ring, testutil.Must(ring.Parse("t-1/2"))); err == nil || !strings.Contains(err.Error(), "zero divisor") {
		t.Errorf("error %v, want one about a zero divisor", err)
	}
}

type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Error(...any) { r.failed = true }

func TestCheckFailsTheTest(t *testing.T) {
	fieldtest.Check(t, testutil.UserField{P: 2})
	fieldtest.Check(t, testutil.UserField{P: 10007})
	r := &recorder{TB: t}
	if fieldtest.Check(r, Careless{}); !r.failed {
		t.Error("a broken field passed")
	}
}
