using Bondy.Models.Classical.Formulas;

namespace Bondy.Reserving.Reviews.Factors;

/// <summary>Restates a previous review's pattern on today's links.</summary>
internal static class HeldPattern
{
    /// <summary>Every lag that it covered keeps its factor to ultimate.</summary>
    /// <param name="own">Today's, which says how much of the old tail the newest lags have used.</param>
    public static Pattern Of(Pattern previous, Pattern own)
    {
        var first = previous.Links[0].From;
        var last = previous.Links[^1].To;
        var tail = previous.Tail;
        var factors = new List<double>();
        foreach (var (from, to) in own.Links)
        {
            var left = Shortened(tail, own.Between(Math.Max(from, last), to));
            factors.Add(own.Between(from, Math.Min(to, first)) * previous.Between(from, to) * tail / left);
            tail = left;
        }

        return own.With(factors, tail * previous.Between(own.Links[^1].To, double.PositiveInfinity));
    }

    /// <summary>What is left of a tail after some development. It neither grows nor passes 1.</summary>
    public static double Shortened(double tail, double development) =>
        Math.Clamp(tail / development, Math.Min(tail, 1), Math.Max(tail, 1));
}
