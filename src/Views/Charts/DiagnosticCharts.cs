using Bondy.Reserving.Reports;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Views;

internal readonly record struct Score(string Name, double Value);

internal sealed record ResidualGroup(string Name, IReadOnlyList<Score> Scores);

internal static class DiagnosticCharts
{
    private const int ResidualWidth = 340;
    private const int ResidualHeight = 170;
    private const double LargeResidual = 2;
    private const int MostResiduals = 1000;

    public static Drawing Fan(Fan fan, LinkRatioTable table, MoneyFormat amounts)
    {
        var known = table.Losses.FirstOrDefault(losses => losses.Origin == fan.Origin)?.Cells ?? [];
        var start = known.TakeLast(1).Select(cell => new FanPoint(cell.Age, cell.Loss, cell.Loss, cell.Loss));
        var future = start.Concat(fan.Points).ToList();
        var observed = known
            .Select(cell => new Dot(cell.Age, cell.Loss, $"{Words.Age(cell.Age)} months: {amounts.Of(cell.Loss)}"))
            .ToList();
        var projected = fan.Points.Select(point => new Dot(point.Age, point.Q50, Tip(point))).ToList();
        return new Plot(fan.Origin, Plot.SmallWidth, Plot.SmallHeight)
            .AgesAcross(future.Count > 0 ? future[^1].Age : 0)
            .Band([.. future.Select(point => new Interval(point.Age, point.Q05, point.Q95))])
            .Projection(observed, projected);

        string Tip(FanPoint point) =>
            $"{Words.Age(point.Age)} months: {amounts.Of(point.Q50)} ({amounts.Of(point.Q05)} to {amounts.Of(point.Q95)})";
    }

    /// <summary>Observed losses as a solid line, which goes on dashed through the projected ones.</summary>
    public static Drawing Projection(this Plot plot, IReadOnlyList<Dot> observed, IReadOnlyList<Dot> projected) =>
        plot.Line(
                observed.TakeLast(1).Concat(projected).Select(dot => new OxyPlot.DataPoint(dot.X, dot.Y)),
                Ink.Projected
            )
            .Dots(projected, Ink.Unseen, 4)
            .JoinedDots(observed, Ink.Observed, Plot.RadiusAmong(observed.Count + projected.Count))
            .Draw([
                .. observed.TakeLast(1).Select(dot => $"Observed to {dot.Tip}"),
                .. projected.TakeLast(1).Select(dot => $"projected to {dot.Tip}"),
            ]);

    /// <summary>Observed factors as dots about the fitted line.</summary>
    public static Drawing Curve(this Plot plot, IReadOnlyList<Dot> fitted, IReadOnlyList<Dot> observed)
    {
        var radius = Plot.RadiusAmong(fitted.Count);
        plot.Across.Minimum = double.NaN;
        return plot.Line(fitted.Select(dot => new OxyPlot.DataPoint(dot.X, dot.Y)), Ink.Fitted)
            .Dots(fitted, Ink.Unseen, 4)
            .Dots(observed, Ink.Contrast, radius + 1)
            .Draw(Ends(observed).Concat(Ends(fitted)));

        static IEnumerable<string> Ends(IReadOnlyList<Dot> dots) =>
            dots.Take(1).Union(dots.TakeLast(1)).Select(dot => dot.Tip);
    }

    /// <summary>The links from an age on. The early factors would dwarf the late ones in one chart.</summary>
    public static Drawing Factors(string title, LinkRatioTable table, double fromAge)
    {
        var links = table.Links.Where(link => link.Age >= fromAge).ToList();
        var fitted = new List<Dot>();
        var ranges = new List<Interval>();
        foreach (
            var link in links.Select(link => new TailLink(link.Age, link.ToAge, link.Bondy)).Concat(table.TailLinks)
        )
        {
            if (link.Bondy is { } spread)
            {
                var range = $"{Words.Factor(spread.Q05)} to {Words.Factor(spread.Q95)}";
                var tip = $"Fitted from {Words.Age(link.Age)} months: {Words.Factor(spread.Mean)} ({range})";
                fitted.Add(new(link.Age, spread.Mean, tip));
                ranges.Add(new(link.Age, spread.Q05, spread.Q95));
            }
        }

        var observed = new List<Dot>();
        foreach (var link in links)
        {
            if (link.Averages.GetValueOrDefault("volume") is { } average)
            {
                observed.Add(new(link.Age, average, $"Observed {link.Label}: {Words.Factor(average)}"));
            }
        }

        var oldest = fitted.Concat(observed).Select(dot => dot.X).Append(0).Max();
        var plot = new Plot(title).AgesAcross(oldest).Band(ranges);
        if (links is [.., var last] && oldest > last.ToAge)
        {
            plot.Divide((last.Age + last.ToAge) / 2, "Tail");
        }

        return plot.Curve(fitted, observed);
    }

    /// <param name="key">What the residuals are grouped and ordered by.</param>
    public static Drawing Residuals<TKey>(
        string title,
        IReadOnlyList<StepResidual> residuals,
        Func<StepResidual, TKey> key,
        Func<TKey, string> name
    )
    {
        var groups = residuals.GroupBy(key).OrderBy(group => group.Key).ToList();
        return Residuals(
            title,
            [.. groups.Select(group => new ResidualGroup(name(group.Key), [.. group.Select(Score)]))]
        );

        static Score Score(StepResidual residual) =>
            new($"{residual.Origin} at {Words.Age(residual.Age)} months", residual.Score);
    }

    public static Drawing Residuals(string title, IReadOnlyList<ResidualGroup> groups)
    {
        var dots = groups
            .SelectMany(
                (group, x) => group.Scores.Select(score => new Dot(x, score.Value, $"{score.Name}: {score.Value:0.00}"))
            )
            .ToList();
        var means = groups
            .Select((group, x) => Mean(x, group.Name, group.Scores.Average(score => score.Value)))
            .ToList();
        var largest = dots.MaxBy(dot => Math.Abs(dot.Y));
        var stride = 1 + ((dots.Count - 1) / MostResiduals);
        var radius = Plot.RadiusAmong(groups.Count);

        // Thinning must not hide the residuals that matter most.
        var shown = dots.Where((dot, i) => i % stride == 0 || Math.Abs(dot.Y) > LargeResidual);
        var thinned = $"{title} (one in {stride} of those within ±{LargeResidual})";
        return new Plot(stride > 1 ? thinned : title, ResidualWidth, ResidualHeight)
            .NamesAcross([.. groups.Select(group => group.Name)])
            .AroundZero(Math.Max(LargeResidual, Math.Abs(largest.Y)), groups.Count)
            .Dots(shown, Ink.Fitted, radius)
            .JoinedDots(means, Ink.Contrast, radius)
            .Draw(
                $"{dots.Count(dot => Math.Abs(dot.Y) > LargeResidual):N0} of {dots.Count:N0} are beyond ±{LargeResidual}",
                $"the largest is {largest.Tip}",
                $"furthest from zero on average is {means.MaxBy(mean => Math.Abs(mean.Y)).Tip}"
            );

        static Dot Mean(int x, string label, double mean) => new(x, mean, $"{label}, mean: {mean:0.00}");
    }

    public static Drawing PaidOverReported(IReadOnlyList<PaidOverReported> ratios)
    {
        var dots = ratios.Select(at => new Dot(
            at.Age,
            at.Ratio,
            $"{Words.Age(at.Age)} months: {Words.WholePercent(at.Ratio)}"
        ));
        var plot = new Plot("Paid over reported, by age in months").AgesAcross(ratios[^1].Age);
        plot.Up.LabelFormatter = ratio => Words.Percent(ratio);
        return plot.JoinedDots([.. dots], Ink.Fitted, Plot.RadiusAmong(ratios.Count))
            .Draw($"From {dots.First().Tip}", $"to {dots.Last().Tip}");
    }
}
