using Bondy.Models.Classical.Formulas;
using Bondy.Models.Data;
using MathNet.Numerics.Distributions;

namespace Bondy.PriorBuilder;

/// <summary>What happened, beside the quantiles that were predicted for it.</summary>
/// <param name="Rounding">Schedule P is rounded to whole units.</param>
internal sealed record Outcome(double[] Quantiles, double Actual, double Rounding = 0.5)
{
    /// <summary>Every twentieth, between the two that solvency rules use.</summary>
    public static double[] Levels { get; } = [0.005, .. Enumerable.Range(1, 19).Select(k => k / 20.0), 0.995];

    public double[] Draws { get; init; } = [];

    public bool IsInside => Actual >= Quantiles[1] - Rounding && Actual <= Quantiles[^2] + Rounding;

    public bool IsOver => Actual > Quantiles[^1] + Rounding;

    public double Width => Quantiles[^2] - Quantiles[1];

    public double Rank => (((Below(Actual - Rounding) + Below(Actual + Rounding)) / 2.0) + 0.5) / 20;

    /// <summary>Twice the mean quantile loss, plus the rounding so that a ratio of two is always finite.</summary>
    public double Crps => (2 * Enumerable.Range(1, 19).Average(QuantileLoss)) + Rounding;

    public static Outcome Of(double[] draws, double actual, double rounding = 0.5) =>
        new(OrderStatistics.Quantiles(draws, Levels), actual, rounding) { Draws = draws };

    /// <summary>Mack's total at ten years, with a lognormal for the nine open origins.</summary>
    public static Outcome OfMack(Book book, LossDefinition loss, double actual)
    {
        var data = new LossData(book.Cut(Book.Years), loss, null);
        var open = data.Origins.Skip(1).Select(origin => new MackForecast.Target(origin, data.LargestLag));
        var (mean, error) = MackForecast.Of(data, open) ?? throw new InvalidDataException($"{book.Name} is not clean.");
        var spread = Math.Log(1 + Math.Pow(error / mean, 2));
        var closed = data.Origins[0].Latest.Loss;
        return new Outcome(Array.ConvertAll(Levels, Quantile), actual);

        double Quantile(double level) =>
            closed + (mean * Math.Exp((Math.Sqrt(spread) * Normal.InvCDF(0, 1, level)) - (spread / 2)));
    }

    public double QuantileLoss(int level) =>
        (Levels[level] - (Actual < Quantiles[level] ? 1 : 0)) * (Actual - Quantiles[level]);

    private int Below(double value) => Quantiles[1..^1].Count(quantile => quantile < value);
}
