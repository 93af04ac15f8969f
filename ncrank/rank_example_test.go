package ncrank_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/edmonds/edmonds/field"
	"github.com/edmonds/edmonds/matrix/matio"
	"github.com/edmonds/edmonds/ncrank"
)

// The rank of a file with a million rows costs only what its entries do.
func ExampleRank() {
	const file = `%%MatrixMarket matrix coordinate integer general
1000000 1000000 5
1 1 1
1 500000 2
700000 1 3
700000 500000 6
999999 4 5
`
	a, err := matio.Read(strings.NewReader(file), field.Rationals{}, nil)
	if err != nil {
		panic(err)
	}
	result, err := ncrank.Rank(context.Background(), a, nil)
	if err != nil {
		panic(err)
	}
	fmt.Println("rank:", result.Rank)
	fmt.Println("independent rows:", len(result.Cover.PivotRows))
	fmt.Println("verified:", ncrank.Verify(a, result) == nil)
	// Output:
	// rank: 2
	// independent rows: 2
	// verified: true
}
