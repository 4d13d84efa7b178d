namespace Bondy.Models.Data;

/// <summary>An origin's claims at one date.</summary>
internal readonly record struct Counts(double Reported, double Closed)
{
    public double Open => Reported - Closed;
}

/// <summary>The claim counts beside a triangle's losses. Any two of reported, closed and open give the third.</summary>
internal sealed class ClaimCounts
{
    private readonly Dictionary<(int Slice, Period Period, DateOnly Date), Fields> _cells = [];
    private readonly Dictionary<(int Slice, FieldMeaning Meaning), string> _fields = [];

    public ClaimCounts(LossData data)
    {
        foreach (var slice in data.Cells().GroupBy(each => each.Slice, each => each.Cell))
        {
            foreach (var cell in slice)
            {
                _cells[(slice.Key, cell.Period, cell.EvaluationDate)] = cell.Values;
            }

            var names = FieldMeanings.NamesIn(slice);
            foreach (var meaning in Enum.GetValues<FieldMeaning>().Where(FieldMeanings.IsCount))
            {
                if (meaning.Find(names) is { } field)
                {
                    _fields[(slice.Key, meaning)] = field;
                }
            }
        }
    }

    /// <summary>Null unless the cell has two of the three.</summary>
    public Counts? At(Origin origin, DateOnly date) =>
        (
            Stated(FieldMeaning.ReportedCount, origin, date),
            Stated(FieldMeaning.ClosedCount, origin, date),
            Stated(FieldMeaning.OpenCount, origin, date)
        ) switch
        {
            ({ } reported, { } closed, _) => new Counts(reported, closed),
            ({ } reported, null, { } open) => new Counts(reported, reported - open),
            (null, { } closed, { } open) => new Counts(closed + open, closed),
            _ => null,
        };

    public double? Reported(Origin origin, DateOnly date) =>
        Stated(FieldMeaning.ReportedCount, origin, date) ?? At(origin, date)?.Reported;

    public double? Closed(Origin origin, DateOnly date) =>
        Stated(FieldMeaning.ClosedCount, origin, date) ?? At(origin, date)?.Closed;

    public double? Open(Origin origin, DateOnly date) =>
        Stated(FieldMeaning.OpenCount, origin, date) ?? At(origin, date)?.Open;

    private double? Stated(FieldMeaning meaning, Origin origin, DateOnly date) =>
        _fields.TryGetValue((origin.Slice, meaning), out var field)
        && _cells.TryGetValue((origin.Slice, origin.Period, date), out var values)
            ? values[field].Mean
            : null;
}
