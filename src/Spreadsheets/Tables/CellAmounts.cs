namespace Bondy.Spreadsheets;

/// <summary>Gathers the amounts of the rows that share a cell: its fields, their draws, or duplicates.</summary>
internal sealed class CellAmounts(Grid grid, bool sumDuplicates)
{
    private readonly List<Gathered> _fields = [];
    private readonly FieldsBuilder _builder = new();

    // Bermuda's long form repeats a plain number for each scenario. In a cell without draws, it is a duplicate.
    private Repeat? _repeat;

    public bool Summed { get; private set; }

    public bool HasLoss => _fields.Exists(static own => !FieldMeanings.IsOfOrigin(own.Name));

    public bool IsEmpty => _fields.Count == 0;

    /// <param name="draw">The draw's number, when the table has a column of them.</param>
    public void Add(string name, Value value, long? draw, int row, int column, CellDates cell)
    {
        var index = _fields.Count - 1;
        while (index >= 0 && _fields[index].Name != name)
        {
            index--;
        }

        if (index < 0)
        {
            List<Draw>? draws = draw is { } first ? [new Draw(first, value.Mean ?? 0, row)] : null;
            _fields.Add(new Gathered(name, value, new GridPlace(row, column), draws));
        }
        else if (draw is { } number && _fields[index].Draws is { } draws)
        {
            draws.Add(new Draw(number, value.Mean ?? 0, row));
        }
        else if (draw is not null || _fields[index].Draws is not null)
        {
            throw Duplicate(cell, _fields[index].Place, new GridPlace(row, column));
        }
        else if (sumDuplicates)
        {
            // A premium repeated on every row is one premium.
            var field = _fields[index];
            var isRepeat = FieldMeanings.IsOfOrigin(name) && value == field.Value;
            if (!isRepeat && FieldMeanings.IsPlan(name))
            {
                throw new InputException(
                    "duplicate_cell",
                    $"Origin {cell.Period} at {cell.Date.Iso()} has two expected loss ratios, which cannot be added: "
                        + $"{grid.Cite(field.Place.Row, field.Place.Column)} and {grid.Cite(row, column)}. "
                        + "Give both rows the ratio of their total, or ignore that column with columns.",
                    "columns"
                );
            }

            _fields[index] = field with { Value = isRepeat ? value : Cumulation.Add(field.Value, value) };
            Summed = true;
        }
        else if (value == _fields[index].Value)
        {
            _repeat ??= new Repeat(_fields[index].Place, new GridPlace(row, column));
        }
        else
        {
            throw Duplicate(cell, _fields[index].Place, new GridPlace(row, column));
        }
    }

    public Fields Build(CellDates cell)
    {
        if (_repeat is { } repeat && !_fields.Exists(static field => field.Draws?.Count > 1))
        {
            throw Duplicate(cell, repeat.First, repeat.Second);
        }

        foreach (var field in _fields)
        {
            var (name, value, place, draws) = field;
            draws?.Sort();
            for (var i = 1; i < draws?.Count; i++)
            {
                if (draws[i].Number == draws[i - 1].Number)
                {
                    throw Duplicate(cell, place with { Row = draws[i - 1].Row }, place with { Row = draws[i].Row });
                }
            }

            _builder.Add(name, draws is null || IsPlain(field, draws) ? value : ValueOf(draws));
        }

        _fields.Clear();
        _repeat = null;
        return _builder.Build();
    }

    private static Value ValueOf(List<Draw> draws) => Value.Of([.. draws.Select(static draw => draw.Value)]);

    /// <summary>
    /// Bermuda's wide form numbers every row: an observed cell is a lone scenario 1, and a premium stands beside each
    /// draw of the losses.
    /// </summary>
    private bool IsPlain(Gathered field, List<Draw> draws)
    {
        if (draws is [{ Number: 1 }])
        {
            return true;
        }

        return FieldMeanings.IsOfOrigin(field.Name)
            && draws.TrueForAll(draw => draw.Value == draws[0].Value)
            && _fields.Exists(other => other.Name != field.Name && other.Place.Row == field.Place.Row);
    }

    private InputException Duplicate(CellDates cell, GridPlace first, GridPlace second) =>
        new(
            "duplicate_cell",
            $"Origin {cell.Period} at {cell.Date.Iso()} is given twice: "
                + $"{grid.Cite(first.Row, first.Column)} and {grid.Cite(second.Row, second.Column)}. "
                + "Remove one, mark the column that tells them apart as a key with columns, or set duplicates to sum.",
            "duplicates"
        );

    private readonly record struct Gathered(string Name, Value Value, GridPlace Place, List<Draw>? Draws);

    private readonly record struct Repeat(GridPlace First, GridPlace Second);

    private readonly record struct Draw(long Number, double Value, int Row) : IComparable<Draw>
    {
        public int CompareTo(Draw other) => (Number, Value, Row).CompareTo((other.Number, other.Value, other.Row));
    }
}
