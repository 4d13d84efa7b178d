using Bondy.Reserving.Reports;
using OxyPlot;

namespace Bondy.Views;

/// <param name="Cells">In date order.</param>
internal sealed record OriginCells(string Label, IReadOnlyList<Cell> Cells);

internal static class SquareCharts
{
    private const int Bins = 48;
    private const int MostChains = 8;
    private const int MostTracePoints = 250;
    private const int TraceWidth = 340;

    private static readonly double[] Bands = [0.05, 0.25, 0.5, 0.75, 0.95];
    private static readonly Ink[] ChainInks = [Ink.Fitted, Ink.Contrast, Ink.Observed, Ink.Muted];

    public static Drawing Reserve(double[] draws, MoneyFormat amounts)
    {
        var range = Distribution.Of(draws, [0.002, 0.05, 0.95, 0.998]);
        var least = range.Quantile(0.002);
        var width = Math.Max((range.Quantile(0.998) - least) / Bins, 1e-9 * (1 + Math.Abs(range.Mean)));
        var bins = draws.CountBy(draw => Math.Floor((draw - least) / width)).Where(bin => bin.Key is >= 0 and < Bins);
        var plot = new Plot("The distribution, with its central 90% solid", height: Plot.SmallHeight);
        plot.Up.IsAxisVisible = false;
        return plot.Bars(bins.Select(bin => Column(least + (bin.Key * width), bin.Value)))
            .Draw($"Mean {amounts.Of(range.Mean)}", $"90% range {amounts.Range(range)}");

        Bar Column(double from, int count)
        {
            var middle = from + (width / 2);
            var ink = middle >= range.Quantile(0.05) && middle <= range.Quantile(0.95) ? Ink.Fitted : Ink.Band;
            var tip = $"{amounts.Of(from)} to {amounts.Of(from + width)}: {count:N0} of {draws.Length:N0} draws";
            return new(new(from, 0), new(from + (0.85 * width), count), ink, tip);
        }
    }

    public static Drawing Fan(OriginCells origin, string field, AgeScale ages, MoneyFormat amounts)
    {
        var observed = new List<Dot>();
        var projected = new List<Dot>();
        var outer = new List<Interval>();
        var inner = new List<Interval>();
        foreach (var cell in origin.Cells)
        {
            var value = cell.Values[field];
            var age = ages.Age(cell.Lag);
            var at = $"{ages.Label(cell.Lag)} {ages.Units}";
            if (value.HasDraws)
            {
                var spread = Distribution.Of(value.Draws.Span, Bands);
                var median = spread.Quantile(0.5);
                projected.Add(new(age, median, $"{at}: {amounts.Of(median)} ({amounts.Range(spread)})"));
                outer.Add(new(age, spread.Quantile(0.05), spread.Quantile(0.95)));
                inner.Add(new(age, spread.Quantile(0.25), spread.Quantile(0.75)));
            }
            else if (value.Mean is { } loss)
            {
                observed.Add(new(age, loss, $"{at}: {amounts.Of(loss)}"));
            }
        }

        var start = observed.TakeLast(1).Select(dot => new Interval(dot.X, dot.Y, dot.Y)).ToList();
        return new Plot(origin.Label, Plot.SmallWidth, Plot.SmallHeight)
            .AgesAcross(ages.Age(origin.Cells[^1].Lag), ages.Year)
            .Band([.. start, .. outer])
            .Band([.. start, .. inner], Ink.Core)
            .Projection(observed, projected);
    }

    public static Drawing Factors(FitReport fit, AgeScale ages)
    {
        var fitted = new List<Dot>();
        var observed = new List<Dot>();
        var ranges = new List<Interval>();
        foreach (var factor in fit.Factors)
        {
            var age = ages.Age(factor.ToLag);
            var step = $"{ages.Label(factor.FromLag)} to {ages.Label(factor.ToLag)}";
            if (factor.Fitted is { } spread)
            {
                var range = $"{Words.Factor(spread.Q05)} to {Words.Factor(spread.Q95)}";
                fitted.Add(new(age, spread.Q50, $"Fitted median, {step}: {Words.Factor(spread.Q50)} ({range})"));
                ranges.Add(new(age, spread.Q05, spread.Q95));
            }

            if (factor.Observed is { } average)
            {
                observed.Add(new(age, average, $"Observed, {step}: {Words.Factor(average)}"));
            }
        }

        return new Plot($"By age at the end of the step, in {ages.Units}")
            .AgesAcross(ages.Age(fit.Factors.Select(factor => factor.ToLag).Append(1).Max()), ages.Year)
            .Band(ranges)
            .Curve(fitted, observed);
    }

    public static Drawing[] Residuals(IReadOnlyList<Residual> residuals, AgeScale ages)
    {
        return
        [
            By($"Residuals by age in {ages.Units}", residual => Math.Round(residual.Lag, 2), ages.Label),
            By("Residuals by calendar period", residual => residual.Cell.EvaluationDate, date => $"{date:yyyy-MM}"),
        ];

        Drawing By<TKey>(string title, Func<Residual, TKey> key, Func<TKey, string> name)
        {
            var groups = residuals.GroupBy(key).OrderBy(group => group.Key);
            return DiagnosticCharts.Residuals(
                title,
                [.. groups.Select(group => new ResidualGroup(name(group.Key), [.. group.Select(Named)]))]
            );
        }

        static Score Named(Residual residual) =>
            new($"{residual.Cell.PeriodStart:yyyy-MM-dd} at {residual.Cell.EvaluationDate:yyyy-MM-dd}", residual.Score);
    }

    public static Drawing Trace(string name, double[] draws, int chains)
    {
        var plot = new Plot(name, TraceWidth, Plot.SmallHeight);
        var shown = draws.Chunk(draws.Length / chains).Take(MostChains).ToList();
        foreach (var (index, chain) in shown.Index())
        {
            var stride = 1 + ((chain.Length - 1) / MostTracePoints);
            var points = chain.Select((draw, i) => new DataPoint(i, draw)).Where((_, i) => i % stride == 0);
            plot.Line(points, ChainInks[index % ChainInks.Length]);
        }

        return plot.Draw($"The chains' means are {string.Join(", ", shown.Select(chain => $"{chain.Average():G3}"))}");
    }
}
