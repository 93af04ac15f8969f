package fieldtest

import (
	"fmt"
	"math"
	"math/big"
	"sync"

	"github.com/edmonds/edmonds/field"
)

// numbered is how many of the first indices of Element are checked.
const numbered = 512

// operate returns the results of every operation on a and b.
func (c *checker[E]) operate(a, b E) []E {
	results := []E{c.Add(a, b), c.Mul(a, b), c.Neg(a)}
	if !c.IsZero(a) && !c.Equal(a, c.Zero()) {
		results = append(results, c.Inv(a))
	}
	return results
}

// immutability watches elements through their text, so a cache inside one is
// allowed to change.
func (c *checker[E]) immutability() {
	unchanged := func(elements []E, texts []string) {
		for i, a := range elements {
			c.require(c.Format(a) == texts[i], "an element that was "+texts[i]+" to stay so", a)
		}
	}
	unchanged(c.elements, c.texts)
	var results []E
	var texts []string
	for i, a := range c.elements {
		for j, b := range c.elements {
			for _, result := range c.operate(a, b) {
				results, texts = append(results, result), append(texts, c.Format(result))
			}
			unchanged([]E{a, b}, []string{c.texts[i], c.texts[j]})
		}
	}
	unchanged(results, texts)
}

func (c *checker[E]) equality() {
	c.require(!c.Equal(c.Zero(), c.One()), "0 ≠ 1")
	for _, a := range c.elements {
		c.require(c.Equal(a, a), "a = a", a)
		c.require(c.IsZero(a) == c.Equal(a, c.Zero()), "IsZero(a) exactly when a = 0", a)
	}
	c.pairs(func(a, b E) {
		c.require(c.Equal(a, b) == c.IsZero(c.Add(a, c.Neg(b))), "a = b exactly when a − b is zero", a, b)
	})
}

// same requires two results to be one element, with one text.
func (c *checker[E]) same(left, right E, claim string, witnesses ...E) {
	c.require(c.Equal(left, right), claim, witnesses...)
	c.require(c.Format(left) == c.Format(right), "the same Format on both sides of "+claim, witnesses...)
}

func (c *checker[E]) addition() {
	for _, a := range c.elements {
		c.same(c.Add(a, c.Zero()), a, "a + 0 = a", a)
		c.same(c.Add(a, c.Neg(a)), c.Zero(), "a + (−a) = 0", a)
	}
	c.pairs(func(a, b E) { c.same(c.Add(a, b), c.Add(b, a), "a + b = b + a", a, b) })
	c.triples(func(x, y, z E) {
		c.same(c.Add(c.Add(x, y), z), c.Add(x, c.Add(y, z)), "(a + b) + c = a + (b + c)", x, y, z)
	})
}

func (c *checker[E]) multiplication() {
	for _, a := range c.elements {
		c.same(c.Mul(a, c.One()), a, "a·1 = a", a)
		c.same(c.Mul(a, c.Zero()), c.Zero(), "a·0 = 0", a)
	}
	c.pairs(func(a, b E) { c.same(c.Mul(a, b), c.Mul(b, a), "a·b = b·a", a, b) })
	c.triples(func(x, y, z E) {
		c.same(c.Mul(c.Mul(x, y), z), c.Mul(x, c.Mul(y, z)), "(a·b)·c = a·(b·c)", x, y, z)
	})
}

func (c *checker[E]) distributivity() {
	c.triples(func(x, y, z E) {
		c.same(c.Mul(x, c.Add(y, z)), c.Add(c.Mul(x, y), c.Mul(x, z)), "a·(b + c) = a·b + a·c", x, y, z)
	})
}

func (c *checker[E]) inverse() {
	for _, a := range c.elements {
		if !c.IsZero(a) {
			c.same(c.Mul(a, c.Inv(a)), c.One(), "a·(1/a) = 1", a)
		}
	}
	zero := c.Zero()
	c.require(panicOf(func() { c.Inv(zero) }) != nil, "Inv(0) to panic")
}

func (c *checker[E]) characteristic() {
	p, sum := c.Characteristic(), c.Zero()
	if p.Sign() == 0 {
		for n := 1; n <= 1<<16; n++ {
			if sum = c.Add(sum, c.One()); c.IsZero(sum) {
				c.require(false, fmt.Sprintf("%d·1 ≠ 0 in characteristic 0", n))
			}
		}
		return
	}
	c.require(p.ProbablyPrime(8), fmt.Sprintf("a prime or 0, not %v", p))
	// field.FromInt would trust the characteristic.
	for i := p.BitLen() - 1; i >= 0; i-- {
		if sum = c.Add(sum, sum); p.Bit(i) == 1 {
			sum = c.Add(sum, c.One())
		}
	}
	c.require(c.IsZero(sum), fmt.Sprintf("%v·1 = 0", p))
}

func (c *checker[E]) order() {
	p, q := c.Characteristic(), c.Order()
	if q.Sign() == 0 {
		return
	}
	power := new(big.Int).Set(p)
	for p.BitLen() > 1 && power.CmpAbs(q) < 0 {
		power.Mul(power, p)
	}
	c.require(power.Cmp(q) == 0, fmt.Sprintf("a power of the characteristic %v, not %v", p, q))
	for _, a := range c.elements {
		c.same(field.Pow(c.Field, a, q), a, fmt.Sprintf("a^%v = a", q), a)
	}
}

func (c *checker[E]) numbering() {
	c.same(c.Element(0), c.Zero(), "Element(0) = 0")
	c.same(c.Element(1), c.One(), "Element(1) = 1")
	indices := []uint64{1 << 16, 1 << 32, 1 << 63, math.MaxUint64}
	var order uint64 // 0 if no index reaches it
	if q := c.Order(); q.IsUint64() && q.Sign() > 0 {
		order = q.Uint64()
		indices = append(indices, order-1, order, order+1)
	}
	for i := range uint64(numbered) {
		indices = append(indices, i)
	}
	seen := make(map[string]uint64)
	for _, index := range indices {
		a := c.Element(index)
		if order != 0 && index >= order {
			c.same(a, c.Element(index%order), fmt.Sprintf("Element(%d) = Element(%d)", index, index%order))
			continue
		}
		text := c.Format(a)
		earlier, repeated := seen[text]
		c.require(!repeated || earlier == index, fmt.Sprintf("Element(%d) and Element(%d) to differ", earlier, index), a)
		seen[text] = index
	}
}

func (c *checker[E]) text() {
	name := c.String()
	c.require(name != "" && name == c.String(), "String to give one nonempty name")
	c.pairs(func(a, b E) {
		c.require(c.Equal(a, b) == (c.Format(a) == c.Format(b)), "a = b exactly when their texts are equal", a, b)
		for _, x := range c.operate(a, b) {
			parsed, err := c.Parse(c.Format(x))
			c.require(err == nil, fmt.Sprintf("Parse to read Format(a), not to fail with %q", fmt.Sprint(err)), x)
			c.same(parsed, x, "Parse(Format(a)) = a", x)
		}
	})
	for _, text := range []string{"", " ", "-", "(", "1/0", "\x00\xff"} {
		// A field may give these a meaning, but it must not panic.
		_, _ = c.Parse(text)
	}
}

func (c *checker[E]) reduce() {
	for _, a := range c.elements {
		reduced, err := field.Reduce(c.Field, a)
		c.require(err == nil, fmt.Sprintf("Reduce to accept a, not to fail with %q", fmt.Sprint(err)), a)
		c.same(reduced, a, "Reduce(a) = a", a)
	}
}

func (c *checker[E]) concurrency() {
	transcript := func() (texts []string) {
		for i, a := range c.elements {
			parsed, _ := c.Parse(c.Format(a))
			for _, x := range c.operate(a, c.Add(parsed, c.Element(uint64(i)))) {
				texts = append(texts, c.Format(x))
			}
		}
		return append(texts, c.String(), c.Order().String(), c.Characteristic().String())
	}
	want := transcript()
	var causes [4]any
	var group sync.WaitGroup
	for i := range causes {
		group.Go(func() {
			causes[i] = panicOf(func() {
				for j, got := range transcript() {
					c.require(got == want[j], want[j]+" from every goroutine, not "+got)
				}
			})
		})
	}
	group.Wait()
	for _, cause := range causes {
		if cause != nil {
			panic(cause)
		}
	}
}
