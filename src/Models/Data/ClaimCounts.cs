using Bondy.Triangles;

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
    private readonly Dictionary<(int Slice, FieldKind Kind), string> _fields = [];

    public ClaimCounts(LossData data)
    {
        foreach (var (slice, cell) in data.Cells())
        {
            _cells[(slice, cell.Period, cell.EvaluationDate)] = cell.Values;
        }

        foreach (var slice in data.Cells().GroupBy(each => each.Slice, each => each.Cell))
        {
            var names = FieldKinds.NamesIn(slice);
            foreach (var kind in Enum.GetValues<FieldKind>().Where(FieldKinds.IsCount))
            {
                if (kind.Find(names) is { } field)
                {
                    _fields[(slice.Key, kind)] = field;
                }
            }
        }
    }

    /// <summary>Null unless the cell has two of the three.</summary>
    public Counts? At(Origin origin, DateOnly date) =>
        (
            Stated(FieldKind.ReportedCount, origin, date),
            Stated(FieldKind.ClosedCount, origin, date),
            Stated(FieldKind.OpenCount, origin, date)
        ) switch
        {
            ({ } reported, { } closed, _) => new Counts(reported, closed),
            ({ } reported, null, { } open) => new Counts(reported, reported - open),
            (null, { } closed, { } open) => new Counts(closed + open, closed),
            _ => null,
        };

    public double? Reported(Origin origin, DateOnly date) =>
        Stated(FieldKind.ReportedCount, origin, date) ?? At(origin, date)?.Reported;

    public double? Closed(Origin origin, DateOnly date) =>
        Stated(FieldKind.ClosedCount, origin, date) ?? At(origin, date)?.Closed;

    public double? Open(Origin origin, DateOnly date) =>
        Stated(FieldKind.OpenCount, origin, date) ?? At(origin, date)?.Open;

    private double? Stated(FieldKind kind, Origin origin, DateOnly date) =>
        _fields.TryGetValue((origin.Slice, kind), out var field)
        && _cells.TryGetValue((origin.Slice, origin.Period, date), out var values)
            ? values[field].Mean
            : null;
}
