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

    public ClaimCounts(LossData data)
    {
        foreach (var (slice, cell) in data.Cells())
        {
            _cells[(slice, cell.Period, cell.EvaluationDate)] = cell.Values;
        }
    }

    /// <summary>Null unless the cell has two of the three.</summary>
    public Counts? At(Origin origin, DateOnly date) =>
        (Stated("reported", origin, date), Stated("closed", origin, date), Stated("open", origin, date)) switch
        {
            ({ } reported, { } closed, _) => new Counts(reported, closed),
            ({ } reported, null, { } open) => new Counts(reported, reported - open),
            (null, { } closed, { } open) => new Counts(closed + open, closed),
            _ => null,
        };

    public double? Reported(Origin origin, DateOnly date) =>
        Stated("reported", origin, date) ?? At(origin, date)?.Reported;

    public double? Closed(Origin origin, DateOnly date) => Stated("closed", origin, date) ?? At(origin, date)?.Closed;

    public double? Open(Origin origin, DateOnly date) => Stated("open", origin, date) ?? At(origin, date)?.Open;

    // Bermuda writes the second name.
    private double? Stated(string kind, Origin origin, DateOnly date) =>
        _cells.TryGetValue((origin.Slice, origin.Period, date), out var values)
            ? values[kind + "_count"].Mean ?? values[kind + "_claims"].Mean
            : null;
}
