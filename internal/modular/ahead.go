package modular

import "github.com/edmonds/edmonds/internal/work"

// Ahead returns compute with a memory, for the maps that Lift passes to its solve.
// After the first prime it takes the next few at once, one for each worker. That
// suits a computation whose own steps are too short to share.
func Ahead[T any](env *work.Env, domain *Domain, compute func(*work.Env, Map) T) func(Map) T {
	known, next := map[Map]T{}, 0
	return func(m Map) T {
		for {
			if result, ok := known[m]; ok {
				return result
			}
			maps, limits := domain.Maps(next), env
			for next++; next > 1 && len(maps) < min(env.Workers(), next); next++ {
				maps = append(maps, domain.Maps(next)...)
			}
			if len(maps) > 1 {
				limits = env.Serial()
			}
			results := make([]T, len(maps))
			env.Ranges(len(maps), 1, 1e9, func(k, _ int) { results[k] = compute(limits, maps[k]) })
			for k, result := range results {
				known[maps[k]] = result
			}
		}
	}
}
