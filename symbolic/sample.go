package symbolic

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/internal/modular"
	"github.com/edmonds/edmonds/internal/sparse"
	"github.com/edmonds/edmonds/matrix"
)

// point is a Witness on interface values.
type point struct {
	values      []any // of each symbol in turn, its coordinates
	modulus     []any
	prime, root *big.Int
}

// degree returns the number of coordinates of a value.
func (p *point) degree() int { return max(1, len(p.modulus)-1) }

// sampler draws random points.
//
// At a point the rank can only fall, and it falls only if a certain nonzero
// polynomial vanishes: see measure.trouble. If that has degree D, and each symbol
// is drawn from S values, the chance is at most D/S (Schwartz, 1980; Zippel, 1979).
// Modulo a random prime the polynomial may also vanish altogether: see primes.go.
type sampler struct {
	*model
	random *rand.Rand
	// chance bounds the probability that a point is undefined or gives too low a
	// rank, and so also that of the second given not the first. It is at most
	// worstChance, or else 1: the degrees are too high for a bound.
	chance float64
	degree float64 // the D above

	modulus []any  // of the extension of a finite field
	choices uint64 // for each coordinate, unless there are primes
	primes  *primePlan
}

const (
	// errorTarget is the greatest ErrorBound.
	errorTarget = 0x1p-64
	// A field is large enough if it has 2^leastMargin values for each unit of degree.
	// One that we choose has 2^usualMargin, if that keeps its elements in a word.
	leastMargin, usualMargin = 8, 18
	worstChance              = 1.0 / (1 << (leastMargin - 1))
)

func newSampler(m *model, seed uint64) (s *sampler, err error) {
	s = &sampler{model: m, random: rand.New(rand.NewChaCha8(m.fingerprint(seed)))}
	degree := m.degrees(everySymbol).trouble() + 1 // 1 more for the weights of a random combination
	s.degree = degree
	switch g := m.source.ground; {
	case g.reducible:
		s.primes = planPrimes(m, degree, m.heights().trouble())
		s.chance = s.primes.chance
	case modular.Finite(g.Field):
		err = s.planExtension(degree)
	default:
		err = s.planInfinite(degree)
	}
	// The margin covers the rounding of floats, and the sparse rank's own chance.
	if s.chance = s.chance*1.001 + sparse.QuickError; s.chance > worstChance {
		s.chance = 1
	}
	return s, err
}

// fingerprint hashes the seed with the input, so that no prime or point is bad for
// the same matrices for ever, and a bad matrix cannot be built for a known one.
func (m *model) fingerprint(seed uint64) [32]byte {
	hash, buffer := sha256.New(), binary.LittleEndian.AppendUint64(nil, seed)
	put := func(x, y, z int32) {
		buffer = binary.LittleEndian.AppendUint64(buffer, uint64(x)<<32|uint64(uint32(y)))
		if buffer = binary.LittleEndian.AppendUint32(buffer, uint32(z)); len(buffer) > 1<<14 {
			hash.Write(buffer)
			buffer = buffer[:0]
		}
	}
	for _, step := range m.gates {
		put(int32(step.op), step.a, step.b)
	}
	for i := range m.entries.Rows() {
		cols, gates := m.entries.Row(i)
		for k, g := range gates {
			put(int32(i), cols[k], g)
		}
	}
	for _, constant := range m.constants {
		if word, ok := constant.(uint64); ok {
			put(0, int32(word>>32), int32(word))
			continue
		}
		buffer = append(buffer, m.source.ground.Format(constant)...)
		put(-1, 0, 0)
	}
	for _, e := range m.extras {
		buffer = append(e.order.Append(e.square.Append(buffer, 16), 16), 0)
	}
	hash.Write(buffer)
	return [32]byte(hash.Sum(nil))
}

// planExtension chooses an extension of a finite field.
func (s *sampler) planExtension(degree float64) (err error) {
	const wordBits, mostBits = 63.9, 256
	g := s.source.ground
	s.choices = modular.Order(g.Field)
	bits, need := math.Log2(float64(s.choices)), math.Log2(degree)
	if need+leastMargin > mostBits {
		need = usualMargin // which is enough to find a full rank
	}
	k := math.Ceil((need + leastMargin) / bits)
	for k > 1 && k*bits < need+usualMargin && (k+1)*bits < wordBits {
		k++
	}
	if s.chance = degree / math.Exp2(k*bits); k > 1 {
		s.modulus, err = g.irreducible(int(k))
	}
	return err
}

// planInfinite chooses how many elements to draw from, in a field that has no
// images modulo primes. The values grow with the degree, so that is limited.
func (s *sampler) planInfinite(degree float64) error {
	const mostDegree = 1 << 18
	if degree > mostDegree {
		return because(matrix.ErrTooLarge, "the degrees add up to %.3g, and over %s the limit is 2^18",
			degree, s.source.ground)
	}
	s.choices = uint64(degree) << usualMargin
	s.chance = degree / float64(s.choices)
	return nil
}

// trialsFor returns how many independent trials, each wrong with the given chance,
// are all wrong with a chance of at most the target.
func trialsFor(chance, target float64) int {
	trials := 1
	for all := chance; all > target && chance < 1; all *= chance {
		trials++
	}
	return trials
}

func (s *sampler) draw() (*point, error) {
	if s.primes != nil {
		return s.primes.draw(s.random)
	}
	p := &point{modulus: s.modulus}
	s.env.Reserve("a point", 32*float64(s.symbols())*float64(p.degree()))
	p.values = s.coordinates(p, s.symbols())
	return p, nil
}

// coordinates draws so many values in the field of a point.
func (s *sampler) coordinates(p *point, count int) []any {
	g, coordinates := s.source.ground, make([]any, count*p.degree())
	for k := range coordinates {
		if p.prime != nil {
			coordinates[k] = g.integer(below(s.random, p.prime))
		} else {
			coordinates[k] = g.Element(s.random.Uint64N(s.choices))
		}
	}
	return coordinates
}

// integer returns an integer as an element of a reducible field.
func (g *ground) integer(n *big.Int) any {
	number := new(big.Rat).SetInt(n)
	if g.rational {
		return number
	}
	return g.native.(*field.Extension[*big.Rat]).Embed(number)
}

// below draws uniformly from 0 to limit − 1.
func below(random *rand.Rand, limit *big.Int) *big.Int {
	n := new(big.Int)
	if limit.IsUint64() {
		return n.SetUint64(random.Uint64N(limit.Uint64()))
	}
	for {
		var bytes []byte
		for 8*len(bytes) < limit.BitLen() {
			bytes = binary.BigEndian.AppendUint64(bytes, random.Uint64())
		}
		if n.Rsh(n.SetBytes(bytes), uint(8*len(bytes)-limit.BitLen())).Cmp(limit) < 0 {
			return n
		}
	}
}

var errNoBound = because(matrix.ErrTooLarge, "the degrees or the numbers are too large to bound the chance of an error")

// next returns the matrix at a random point where it is defined. If it finds none,
// the error is an [*UndefinedError].
func (s *sampler) next() (image, error) {
	culprit := int32(-1)
	for misses := 0; misses < max(3, trialsFor(s.chance, errorTarget)); {
		p, err := s.draw()
		if err != nil {
			return nil, err
		}
		at, err := s.imageAt(p)
		if err != nil {
			return nil, modular.Lawless(s.source.ground, err)
		}
		failed, ok := at.evaluate()
		if ok {
			return at, nil
		}
		// A gate that fails by bad luck hides the later ones, so the last is to blame.
		if s.gates[failed].op == opPow {
			misses, culprit = misses+1, max(culprit, failed)
		}
	}
	if s.chance == 1 {
		return nil, errNoBound
	}
	return nil, s.undefined(culprit)
}
