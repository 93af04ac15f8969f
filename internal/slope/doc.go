// Package slope finds the Harder–Narasimhan filtration of a representation of an
// acyclic quiver, and proves its factors semistable. It works in the field that
// it is given, however small, and on matrices no larger than the arrows' own.
//
// # The question
//
// Each vertex v has an integer weight w(v), and the weight of a
// subrepresentation U is w(U) = Σ w(v)·dim U(v). The whole has weight 0. Does
// some U have positive weight?
//
// That is an nc-rank problem with |w(v)| copies of each vertex, which is far too
// many. So think of it as a flow problem. If every space is a line, pour w(v)
// units of sand on each vertex (a negative weight digs), and let sand slide
// down the arrows. No sand leaves a subrepresentation, so one of positive weight
// piles up for ever. If the heights come back to where they were, there is none.
//
// # Heights on a vector space
//
// A [Flag] gives each vector of a basis a height. Any other vector is as high as
// the lowest basis vector that it involves. A subspace U then has a total height
// h(U), that of its highest basis. Any two flags have a basis in common, and more
// generally a linear map between two flags is a matching of suitable bases
// (Bruhat's decomposition). One round does this:
//
//   - Pour: add w(v) to every height at v. That adds w(U) to h(U).
//   - Slide: for each arrow, match the bases at its ends. Where a vector is higher
//     than its image, give both their mean height. That lowers h(U) for no
//     subrepresentation U.
//
// So if k rounds take the flags from h to h′, then k·w(U) ≤ h′(U) − h(U) for
// every U. In a basis common to h and h′, the right side is at most the sum of all
// the rises. If that sum is below k, every integer w(U) is at most 0. The flags h
// and the number k are the [Witness].
//
// When one vertex alone has positive weight, and all paths from it to each other
// vertex agree up to a factor, only that vertex needs a flag. Each other vertex
// is a drain: it lowers by |w(v)| the highest vectors that its path keeps
// independent. That lowers h(U) by at most |w(v)|·dim U(v).
//
// # Why it ends
//
// Flags form a space of nonpositive curvature, and a round is a proximal step in
// it, as in Hamada and Hirai's algorithm for the nc-rank. A round never increases
// distances. So moving halfway to the outcome, again and again, makes the rises
// tend to their infimum. That is zero for a semistable representation. For any
// other, the highest vectors come to generate a subrepresentation of positive
// weight. The search in descend.go may choose its flags as it likes, since only
// the last k rounds enter the proof.
package slope
