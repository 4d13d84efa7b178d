using Bondy.Reserving.Reports;
using Bondy.Reserving.Reports.Tables;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Views;

internal static class ReserveCharts
{
    private const int RowHeight = 21;
    private const int AxisHeight = 36;
    private const int GapHeight = 105;
    private const int MostFacts = 12;
    private const double MethodRadius = 4;

    public static Drawing Waterfall(SegmentReview segment)
    {
        var amounts = MoneyFormat.For(segment.Total);
        var end = AnswerTables.BridgeEnd(segment);
        var steps = AnswerTables.BridgeSteps(segment);
        var floor = Floor(steps);
        var plot = Rows(
            "From the chain ladder to the selection" + (floor > 0 ? " (the axis is cut)" : ""),
            [.. steps.Append(end).Select(step => Words.Title(step.Name))]
        );
        var bars = new List<Bar>();
        var figures = new List<string>();
        var reached = 0.0;
        foreach (var (row, step) in steps.Index())
        {
            var next = reached + step.Amount;
            var figure = row == 0 ? amounts.Of(step.Amount) : Signed(amounts, step.Amount);
            var tip = $"{Words.Title(step.Name)}: {figure}";
            var change = step.Amount < 0 ? Ink.Contrast : Ink.Fitted;
            bars.Add(
                row == 0 ? Bar.Level(row, floor, next, Ink.Observed, tip) : Bar.Level(row, reached, next, change, tip)
            );
            figures.Add(figure);
            plot.Line([new(next, row - Bar.HalfWidth), new(next, row + 1 + Bar.HalfWidth)], Ink.Muted);
            reached = next;
        }

        figures.Add(amounts.Of(end.Amount));
        bars.Add(Bar.Level(bars.Count, floor, end.Amount, Ink.Observed, $"{end.Name}: {figures[^1]}"));
        return plot.Bars(bars).FiguresBeside(figures).Draw(bars.Select(bar => bar.Tip));
    }

    public static Drawing MethodTotals(SegmentReview segment)
    {
        var amounts = MoneyFormat.For(segment.Total);
        var methods = MethodColumn.Of(segment);
        var plot = Rows(
            $"{segment.Total.ReserveName()} by method, ± one standard error",
            [.. methods.Select(method => method.Title), "Selected"]
        );
        var selected = segment.Total?.Reserve()?.Mean ?? 0;
        plot.Line([new(selected, -Bar.HalfWidth), new(selected, methods.Count)], Ink.Muted);
        foreach (var (row, method) in methods.Index())
        {
            if (method.Reserve is not { } reserve)
            {
                continue;
            }

            var tip = $"{method.Title}: {amounts.Of(reserve)}";
            if (method.Total.StandardError is { } error)
            {
                tip += $" ± {amounts.Of(error)}";
                plot.Line([new(reserve - error, row), new(reserve + error, row)], Ink.Fitted);
            }

            plot.Dots([new(reserve, row, tip)], Ink.Fitted, MethodRadius);
        }

        plot.Dots([new(selected, methods.Count, $"Selected: {amounts.Of(selected)}")], Ink.Observed, MethodRadius);
        var facts = methods.Select(method => $"{method.Title}: {amounts.Of(method.Reserve)}");
        return plot.Draw(facts.Append($"Selected: {amounts.Of(selected)}"));
    }

    public static Drawing Ultimates(SegmentReview segment)
    {
        var amounts = MoneyFormat.For(segment.Total);
        var origins = segment.Origins.Select(origin => origin.Origin).ToList();
        var plot = new Plot("Ultimate by origin: each method (dots) and the selection (line)").NamesAcross(origins);
        var radius = Plot.RadiusAmong(origins.Count);
        foreach (var method in MethodColumn.Of(segment))
        {
            plot.Dots(Dots(method.Title, method.Origins.Select(origin => origin.Ultimate)), Ink.Fitted, radius);
        }

        var selected = Dots("Selected", segment.Origins.Select(origin => origin.Ultimate?.Mean)).ToList();
        return plot.JoinedDots(selected, Ink.Observed, radius)
            .Draw(selected.TakeLast(MostFacts).Select(dot => dot.Tip));

        IEnumerable<Dot> Dots(string name, IEnumerable<double?> ultimates) =>
            ultimates
                .Index()
                .Where(origin => origin.Item is not null)
                .Select(origin => new Dot(
                    origin.Index,
                    origin.Item ?? 0,
                    $"{origins[origin.Index]}, {name}: {amounts.Of(origin.Item)}"
                ));
    }

    public static Drawing Payments(IReadOnlyList<ExpectedPayment> years, MoneyFormat amounts)
    {
        var bars = years.Select((year, column) => Bar.Upright(column, year.Amount, Ink.Fitted, Tip(year))).ToList();
        return new Plot("Expected payments by year")
            .NamesAcross([.. years.Select(year => $"{year.PeriodEnd.Year}")])
            .Bars(bars)
            .Draw(bars.Take(MostFacts).Select(bar => bar.Tip));

        string Tip(ExpectedPayment year) =>
            $"{year.PeriodEnd.Year}: {amounts.Of(year.Amount)}, discounted {amounts.Of(year.Discounted)}";
    }

    /// <summary>Each method's ultimates less the selected ones, all on one scale.</summary>
    public static IEnumerable<Drawing> MethodGaps(SegmentReview segment)
    {
        var amounts = MoneyFormat.For(segment.Total);
        var origins = segment.Origins.Select(origin => origin.Origin).ToList();
        var methods = MethodColumn.Of(segment).Select(method => (method.Title, Bars: Gaps(method))).ToList();
        var reach = methods.SelectMany(method => method.Bars).Select(Size).Append(0).Max();
        return methods
            .Where(method => reach > 0 && method.Bars.Count > 0)
            .Select(method =>
                new Plot(method.Title, Plot.SmallWidth, GapHeight)
                    .NamesAcross(origins)
                    .AroundZero(reach, origins.Count)
                    .Bars(method.Bars)
                    .Draw($"Its ultimate is furthest from the selection in {method.Bars.MaxBy(Size).Tip}")
            );

        static double Size(Bar bar) => Math.Abs(bar.Opposite.Y);

        List<Bar> Gaps(MethodColumn method)
        {
            var bars = new List<Bar>();
            foreach (var (column, (own, selected)) in method.Origins.Zip(segment.Origins).Index())
            {
                if (own.Ultimate - selected.Ultimate?.Mean is { } gap)
                {
                    var tip = $"{selected.Origin}: {amounts.Of(own.Ultimate)} ({Signed(amounts, gap)})";
                    bars.Add(Bar.Upright(column, gap, gap < 0 ? Ink.Contrast : Ink.Fitted, tip));
                }
            }

            return bars;
        }
    }

    private static string Signed(MoneyFormat amounts, double change) =>
        (Math.Round(change, amounts.Decimals) > 0 ? "+" : "") + amounts.Of(change);

    private static Plot Rows(string title, IReadOnlyList<string> names) =>
        new Plot(title, height: AxisHeight + (RowHeight * names.Count)).NamesDown(names);

    /// <summary>Where the bars start. From zero, steps of a few per cent would be too thin to see.</summary>
    private static double Floor(IReadOnlyList<BridgeStep> bridge)
    {
        var levels = bridge.Select((_, at) => bridge.Take(at + 1).Sum(step => step.Amount)).ToList();
        var span = levels.Max() - levels.Min();
        return span > 0 ? Math.Max(0, levels.Min() - span) : 0;
    }
}
