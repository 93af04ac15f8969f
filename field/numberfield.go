package field

type numberField[E any] struct{}

func asNumberField[E any](Field[E]) *numberField[E] { return nil }

func (*numberField[E]) checkSize([]E) error { return nil }

func (f *Extension[E]) decideOverNumberField(*numberField[E]) (bool, error) { return true, nil }
