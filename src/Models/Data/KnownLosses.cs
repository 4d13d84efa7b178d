namespace Bondy.Models.Data;

/// <summary>An origin's facts, as its neighbours may use them.</summary>
internal sealed class KnownLosses(Origin origin, ExcludedCells excluded)
{
    private const double SameLag = 1e-9;

    private readonly Observation[] _facts = [.. origin.Facts];

    public Origin Origin => origin;

    public double Year { get; } = origin.Year;

    /// <summary>Linear between the facts on either side; null outside them, or when one of them is excluded.</summary>
    public double? At(double lag)
    {
        var index = 0;
        while (index < _facts.Length && _facts[index].Lag <= lag - SameLag)
        {
            index++;
        }

        if (index == _facts.Length || excluded.Hides(origin, _facts[index]))
        {
            return null;
        }

        var after = _facts[index];
        if (after.Lag < lag + SameLag)
        {
            return after.Loss;
        }

        if (index == 0 || excluded.Hides(origin, _facts[index - 1]))
        {
            return null;
        }

        var before = _facts[index - 1];
        return double.Lerp(before.Loss, after.Loss, (lag - before.Lag) / (after.Lag - before.Lag));
    }
}
