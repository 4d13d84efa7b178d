namespace Bondy.Spreadsheets;

/// <summary>Takes a triangle to longer origins or longer steps.</summary>
internal static class Regrouping
{
    private const int CellsListed = 100;

    public static Triangle Apply(Triangle triangle, ImportOptions options, List<Notice> notices)
    {
        if (options.OriginMonths is { } months && triangle.Cells.Any(cell => IsShorter(cell.Period, months)))
        {
            triangle = JoinOrigins(triangle.ToCumulative(), Grain.Of(months, options), notices);
        }
        else if (
            options.OriginMonths is { } finer
            && triangle.Cells.Any(cell => cell.Period.LengthInMonths > finer + 1)
        )
        {
            notices.Add(
                new Notice(
                    "origins_not_split",
                    $"origin_months is {finer}, but the origins are longer and cannot be split, so they stay as they are."
                )
            );
        }

        return options.StepMonths is { } step
            ? Thin(triangle.ToCumulative(), Grain.Of(step, options), notices)
            : triangle;
    }

    // Half a month allows for periods that start in the middle of one.
    private static bool IsShorter(Period period, int months) => period.LengthInMonths < months - 0.5;

    private static Triangle JoinOrigins(Triangle triangle, Grain grain, List<Notice> notices)
    {
        if (triangle.Cells.FirstOrDefault(cell => grain.Around(cell.Period.Start).End < cell.Period.End) is { } across)
        {
            throw Option(
                "origin_months",
                $"is {grain.Length}, but the origin {across.Period} lies in two such periods. Use a multiple of the "
                    + "origins' length, or set fiscal_year_start to the month in which the longer periods start."
            );
        }

        var unknown = new List<CellReference>();
        var slices = triangle.Slices.Select(
            (slice, index) =>
                slice with
                {
                    Cells =
                    [
                        .. slice
                            .Cells.GroupBy(cell => grain.Around(cell.Period.Start))
                            .OrderBy(origin => origin.Key)
                            .SelectMany(origin =>
                                Join(origin, date => unknown.Add(new(index, origin.Key.Start, date)))
                            ),
                    ],
                }
        );
        var joined = new Triangle([.. slices]);
        var ofPlan = triangle.FieldNames().Any(FieldMeanings.IsPlan)
            ? " Expected loss ratios were averaged, by premium where every origin has one."
            : "";
        notices.Add(
            new Notice("origins_regrouped", $"The origins were added up into periods of {grain.Length} months.{ofPlan}")
        );
        if (unknown.Count > 0)
        {
            notices.Add(
                new Notice(
                    "regrouped_cells_unknown",
                    $"{unknown.Count:N0} totals are left out, because one of their origins has no amount at that date, "
                        + $"as in the period from {unknown[0].PeriodStart.Iso()} at {unknown[0].EvaluationDate.Iso()}. "
                        + "Add the missing cells to keep them.",
                    [.. unknown.Take(CellsListed)]
                )
            );
        }

        return joined;
    }

    /// <summary>A total is known where every origin that has begun has an amount.</summary>
    private static IEnumerable<Cell> Join(IGrouping<Period, Cell> origin, Action<DateOnly> noteUnknown)
    {
        var parts = origin.GroupBy(cell => cell.Period).ToList();
        var latest = parts.ToDictionary(part => part.Key, LatestOfOrigin);
        foreach (var cells in origin.GroupBy(cell => cell.EvaluationDate).OrderBy(cells => cells.Key))
        {
            var begun = parts.Select(part => part.Key).Where(period => period.Start <= cells.Key).ToList();
            var valued = cells.ToDictionary(cell => cell.Period, cell => cell.Values);
            var names = cells.SelectMany(cell => cell.Values).Select(field => field.Name).Distinct();
            var totals = names.Select(name => (Name: name, Value: Total(name))).ToList();
            if (totals.Exists(total => total.Value.Kind == ValueKind.None))
            {
                noteUnknown(cells.Key);
                totals.RemoveAll(total => total.Value.Kind == ValueKind.None);
            }

            if (totals.Exists(total => !FieldMeanings.IsOfOrigin(total.Name)))
            {
                yield return new Cell(origin.Key, cells.Key, Fields.Of(totals));
            }

            List<Value> Parts(string name) => begun.ConvertAll(period => Part(period, name));

            Value Total(string name) =>
                FieldMeanings.IsPlan(name)
                    ? MeanRatio(Parts(name), Parts(Cumulation.PremiumField))
                    : Parts(name).Aggregate(Cumulation.Add);

            Value Part(Period period, string name)
            {
                var own = valued.GetValueOrDefault(period)[name];
                return own.Kind == ValueKind.None ? latest[period].GetValueOrDefault(name, Value.None) : own;
            }
        }
    }

    /// <summary>The last premium and plan that an origin states.</summary>
    private static Dictionary<string, Value> LatestOfOrigin(IEnumerable<Cell> origin) =>
        origin
            .OrderByDescending(cell => cell.EvaluationDate)
            .SelectMany(cell => cell.Values)
            .Where(field => field.Value.Kind != ValueKind.None && FieldMeanings.IsOfOrigin(field.Name))
            .DistinctBy(field => field.Name)
            .ToDictionary();

    private static Value MeanRatio(List<Value> ratios, List<Value> premiums)
    {
        if (ratios.Exists(ratio => ratio.Mean is null))
        {
            return Value.None;
        }

        var byPremium =
            premiums.TrueForAll(premium => premium.Mean >= 0) && premiums.Exists(premium => premium.Mean > 0);
        var weights = premiums.ConvertAll(premium => byPremium ? premium.Mean ?? 0 : 1);
        return Value.Of(ratios.Zip(weights, (ratio, weight) => (ratio.Mean ?? 0) * weight).Sum() / weights.Sum());
    }

    /// <summary>Keeps the valuations at the ends of steps, and each origin's last.</summary>
    private static Triangle Thin(Triangle triangle, Grain step, List<Notice> notices)
    {
        bool EndsStep(Cell cell) => step.Around(cell.EvaluationDate).End == cell.EvaluationDate;
        var thinned = new Triangle([.. triangle.Slices.Select(slice => slice with { Cells = Kept(slice.Cells) })]);
        var dropped = triangle.Cells.Count() - thinned.Cells.Count();
        if (dropped == 0)
        {
            return triangle;
        }

        if (!triangle.Cells.Any(EndsStep))
        {
            throw Option(
                "step_months",
                $"is {step.Length}, but no valuation is at the end of such a period. "
                    + "Set fiscal_year_start to the month after one of them, or leave step_months out."
            );
        }

        notices.Add(
            new Notice(
                "steps_regrouped",
                $"{dropped:N0} cells inside steps of {step.Length} months are left out, as step_months asks."
            )
        );
        return thinned;

        List<Cell> Kept(IReadOnlyList<Cell> cells)
        {
            var last = cells
                .GroupBy(cell => cell.Period)
                .ToDictionary(origin => origin.Key, origin => origin.Max(cell => cell.EvaluationDate));
            return [.. cells.Where(cell => EndsStep(cell) || cell.EvaluationDate == last[cell.Period])];
        }
    }
}
