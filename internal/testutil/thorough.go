//go:build thorough

package testutil

const thorough = true
