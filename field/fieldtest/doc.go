// Package fieldtest checks that an implementation of [field.Field] obeys the
// laws on which the library's algorithms and certificates rely.
//
// Use it when you write a field of your own. One call in a test is enough:
//
//	func TestMyField(t *testing.T) {
//		fieldtest.Check(t, MyField{})
//	}
//
// The laws are tried on a fixed sample of elements, so a failure is a proof of
// a fault and a pass is only evidence. Run the test with -race to check that
// the methods are safe for concurrent use.
package fieldtest
