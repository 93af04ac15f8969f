package field_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/edmonds/edmonds/field"
)

func ExampleParseName() {
	for _, text := range []string{"QQ", "256", "Z/7", "Z/8"} {
		name, err := field.ParseName(text)
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(name, name.Finite() != nil)
	}
	// Output:
	// Q false
	// GF(2^8) true
	// GF(7) true
	// field: not a prime: the integers modulo 8 have zero divisors; a field of that order is GF(8)
}

func TestParseName(t *testing.T) {
	for want, texts := range map[string]string{
		"Q":                        "Q;qq",
		"Q(i)":                     "Q(i);QI;QQ[i];Q[t]/(t^2 + 1)",
		"GF(7)":                    "7;7^1;gf(7);F7;F_7;Z/7;ZZ/(7)",
		"GF(2^8)":                  "256;2^8;2**8;16^2;GF(256);GF(2 ^ 8)",
		"GF(3^40)":                 "12157665459056928801",
		"GF(4294967291^2)":         "18446744030759878681",
		"GF(18446744073709551557)": "18446744073709551557",
	} {
		for text := range strings.SplitSeq(texts+";"+want, ";") {
			var name field.Name
			if err := json.Unmarshal([]byte(`"`+text+`"`), &name); err != nil {
				t.Errorf("%s: %v", text, err)
			}
			if got, _ := json.Marshal(name); string(got) != `"`+want+`"` || name.IsGaussian() != (want == "Q(i)") {
				t.Errorf("%s is %s, want %s", text, got, want)
			}
		}
	}
	for want, texts := range map[error]string{
		field.ErrName:      ";R;GF(7;-7;2^;2^31-1;Z",
		field.ErrComposite: "0;1;6;36;6^2;Z/4;Z/2^8;18446744073709551615",
		field.ErrTooLarge:  "2^64;256^8;18446744073709551616;2^99999999999",
		field.ErrDegree:    "2^0",
	} {
		for text := range strings.SplitSeq(texts, ";") {
			if name, err := field.ParseName(text); !errors.Is(err, want) || name.Finite() != nil {
				t.Errorf("%q gives %v and %v, want %v", text, name, err, want)
			}
		}
	}
}

func TestGaussianHasARootOfMinusOne(t *testing.T) {
	f := field.Gaussian()
	i, err := f.Parse("t")
	if err != nil || !f.IsZero(f.Add(f.Mul(i, i), f.One())) {
		t.Errorf("got %v and %v", i, err)
	}
}
