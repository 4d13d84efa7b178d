using System.Globalization;
using Bondy.Reserving.Squares;

namespace Bondy.Reserving.Reports;

/// <summary>A squared triangle's results as tables, the same in a workbook, on the page and in a terminal.</summary>
internal static class ReportTables
{
    private const string UnexpiredNote =
        "Unexpired is the mean loss of the part of a period that is still to come. It is in no other column.";

    public static IEnumerable<Table> All(Square square) =>
        [
            new ReserveTerms(square).Explain(Reserves(square)),
            Payments(square),
            OfEachFit(square, one => Factors(one.Fit, AgeScale.Of(square))),
            OfEachFit(square, one => Parameters(one.Fit)),
            OfEachFit(square, Settings),
        ];

    /// <summary>A workbook's sheets. It opens on the notices if any is serious, and otherwise ends with them.</summary>
    public static IReadOnlyList<Table> WithNotices(IEnumerable<Table> tables, IReadOnlyList<Notice> notices)
    {
        var sheet = Notices(notices.SeriousFirst());
        return notices.Any(SeriousNotices.IsSerious) ? [sheet, .. tables] : [.. tables, sheet];
    }

    public static Table Matrix(Triangle triangle, string field, Triangle? future, double? quantile)
    {
        var projected = future
            ?.Slices.SelectMany(slice => slice.Cells.Select(cell => (slice.Metadata, cell.Period, cell.EvaluationDate)))
            .ToHashSet()
            ?? [];
        var table = MatrixTable.Of(
            triangle,
            field,
            value =>
                quantile is { } probability && value.HasDraws
                    ? Distribution.Of(value.Draws.Span, [probability]).Quantile(probability)
                    : value.Mean,
            (metadata, cell) =>
                cell.Values[field].HasDraws || projected.Contains((metadata, cell.Period, cell.EvaluationDate))
        );
        return table.Rows.Any(row => row.Any(cell => cell.IsProjected))
            ? table with
            {
                Note =
                    "Shaded cells are projected: each is the "
                    + $"{(quantile is { } shown ? Percent(shown) + " quantile" : "mean")} of its draws.",
            }
            : table;
    }

    /// <summary>Slices in several currencies end with a total for each.</summary>
    public static Table Reserves(Square square)
    {
        var table = Reserves(square.Summary);
        var currencies = Currencies.Split(square);
        if (currencies.Count == 0)
        {
            return table;
        }

        var totals = currencies.Select(one => TotalRow(square.Summary, $"Total in {one.Currency}", one.Total));
        return table with { Rows = [.. table.Rows.SkipLast(1), .. totals] };
    }

    public static Table Reserves(ReserveSummary summary)
    {
        var labels = summary.Slices.ToDictionary(slice => slice.Slice, slice => slice.Label);
        var slices = summary.Slices.Select(slice => TotalRow(summary, $"{slice.Label} total".Trim(), slice.Total));
        return new Table(
            "Reserves",
            [
                "Origin",
                "Latest",
                "Ultimate",
                "Reserve",
                .. SpreadHeadings(summary),
                .. IfUnexpired(summary, "Unexpired"),
            ],
            [.. summary.Origins.Select(Row), .. slices, TotalRow(summary, "Total", summary.Total)]
        )
        {
            EndsWithTotal = true,
            Note = summary.Total.Unexpired is null ? null : UnexpiredNote,
        };

        IReadOnlyList<TableCell> Row(OriginReserve origin) =>
            [
                $"{labels.GetValueOrDefault(origin.Slice)} {new Period(origin.PeriodStart, origin.PeriodEnd)}".Trim(),
                TableCell.Of(origin.Latest),
                TableCell.Of(origin.Ultimate?.Mean),
                .. Cells(summary, origin.Reserve),
                .. IfUnexpired(summary, TableCell.Of(origin.Unexpired?.Mean)),
            ];
    }

    /// <summary>Each currency has its own rows, since their amounts cannot be added.</summary>
    public static Table Payments(Square square)
    {
        var terms = new ReserveTerms(square);
        var table = Payments(square.Summary);
        table = table with { Note = $"{terms.Future}, by calendar period. {terms.Basis} {table.Note}".TrimEnd() };
        if (!Currencies.AreMixed(square))
        {
            return table;
        }

        if (square.Parts.Count == 0)
        {
            const string Pooled = "Not shown: the pooled slices are in different currencies. Fit them apart for these.";
            return table with { Rows = [], Note = Pooled };
        }

        var rows = Currencies
            .Summaries(square)
            .SelectMany(
                one => Payments(one.Summary).Rows,
                IReadOnlyList<TableCell> (one, row) => [one.Currency, .. row]
            );
        return table with { Headings = ["Currency", .. table.Headings], Rows = [.. rows] };
    }

    private static Table Payments(ReserveSummary summary) =>
        new(
            "Payments",
            ["Calendar period", "Mean", .. SpreadHeadings(summary)],
            [
                .. summary
                    .Payments.Select(payment =>
                        (Label: new Period(payment.PeriodStart, payment.PeriodEnd).ToString(), payment.Amount)
                    )
                    .Append((Label: "After the horizon", Amount: summary.BeyondHorizon))
                    .Select(IReadOnlyList<TableCell> (payment) => [payment.Label, .. Cells(summary, payment.Amount)]),
            ]
        )
        {
            Note = summary.Total.Unexpired is null
                ? null
                : "The means add up to the reserve plus the unexpired losses.",
        };

    public static Table Factors(FitReport fit, AgeScale ages) =>
        new(
            "Factors",
            [$"Age in {ages.Units}", "Steps fitted", "Observed", "Fitted", "5%", "95%"],
            [
                .. fit.Factors.Select(factor =>
                    Factor(
                        $"{ages.Label(factor.FromLag)} to {ages.Label(factor.ToLag)}",
                        factor.Steps,
                        factor.Observed,
                        factor.Fitted
                    )
                ),
                .. fit.TailFactor is { } tail
                    ? [Factor($"{ages.Label(tail.FromLag)} to ultimate", null, null, tail.Factor)]
                    : Array.Empty<IReadOnlyList<TableCell>>(),
            ]
        );

    public static Table Parameters(FitReport fit) =>
        new(
            "Parameters",
            ["Parameter", "Mean", "SD", "5%", "50%", "95%", "R-hat", "Bulk ESS", "Tail ESS"],
            [
                .. fit.Parameters.Select(
                    IReadOnlyList<TableCell> (parameter) =>
                        parameter.Value is var found
                            ?
                            [
                                parameter.Key,
                                .. Ratios(found.Mean, found.Sd, found.Q05, found.Q50, found.Q95, found.Rhat),
                                Whole(found.EssBulk),
                                Whole(found.EssTail),
                            ]
                            : []
                ),
            ]
        );

    public static Table Settings(Square square)
    {
        var fit = square.Fit;
        var summary = square.Summary;
        (string Name, object? Value)[] settings =
        [
            ("model_type", fit.ModelType),
            ("loss_field", summary.LossField),
            ("supporting_loss", fit.Supporting?.LossDefinition.Word()),
            ("loss_family", fit.LossFamily?.ToString().ToLowerInvariant()),
            ("line_of_business", fit.LineOfBusiness),
            ("informed_priors_version", fit.InformedPriorsVersion),
            ("recency_decay", fit.RecencyDecay),
            ("seed", fit.Seed),
            ("steps_fitted", fit.StepsFitted),
            ("valuation_date", summary.ValuationDate.Iso()),
            ("draws", summary.Draws),
            ("converged", fit.Diagnostics?.Converged),
            ("divergences", fit.Diagnostics?.Divergences),
            .. fit.Priors.Select(prior => (prior.Key, (object?)string.Join(", ", prior.Value.Numbers))),
        ];
        return new Table(
            "Settings",
            ["Setting", "Value"],
            [
                .. settings
                    .Where(setting => setting.Value is not null)
                    .Select(IReadOnlyList<TableCell> (setting) => [setting.Name, $"{setting.Value}"]),
            ]
        );
    }

    private static Table Notices(IReadOnlyList<Notice> notices) =>
        new(
            "Notices",
            ["Code", "Notice", "Cells"],
            [
                .. notices.Select(
                    IReadOnlyList<TableCell> (notice) =>
                        [notice.Code, notice.Message, Whole(notice.Cells.Count > 0 ? notice.Cells.Count : null)]
                ),
            ]
        );

    /// <summary>
    /// When slices were fitted apart, their tables one after another, with a column that names the slice.
    /// </summary>
    private static Table OfEachFit(Square square, Func<Square, Table> tableOf)
    {
        if (square.Parts.Count == 0)
        {
            return tableOf(square);
        }

        var first = tableOf(square.Parts[0].Square);
        var rows = square.Parts.SelectMany(
            part => tableOf(part.Square).Rows,
            IReadOnlyList<TableCell> (part, row) => [part.Part.Label, .. row]
        );
        return first with { Headings = ["Slice", .. first.Headings], Rows = [.. rows] };
    }

    public static IReadOnlyList<TableCell> TotalRow(ReserveSummary summary, string label, ReserveTotal total) =>
        [
            label,
            TableCell.Of(total.Latest),
            TableCell.Of(total.Ultimate.Mean),
            .. Cells(summary, total.Reserve),
            .. IfUnexpired(summary, TableCell.Of(total.Unexpired?.Mean)),
        ];

    private static TableCell[] IfUnexpired(ReserveSummary summary, TableCell cell) =>
        summary.Total.Unexpired is null ? [] : [cell];

    private static string Percent(double probability) => $"{100 * probability:0.####}%";

    private static IEnumerable<TableCell> SpreadHeadings(ReserveSummary summary) =>
        summary
            .Total.Reserve.Quantiles.Keys.Select(key => Percent(double.Parse(key, CultureInfo.InvariantCulture)))
            .Prepend("SD")
            .Select(TableCell (heading) => heading);

    private static IEnumerable<TableCell> Cells(ReserveSummary summary, Distribution? amounts) =>
        [
            TableCell.Of(amounts?.Mean),
            TableCell.Of(amounts?.Sd),
            .. summary.Total.Reserve.Quantiles.Keys.Select(key => TableCell.Of(amounts?.Quantiles[key])),
        ];

    private static IReadOnlyList<TableCell> Factor(string ages, int? steps, double? observed, Spread? fitted) =>
        [ages, Whole(steps), .. Ratios(observed, fitted?.Mean, fitted?.Q05, fitted?.Q95)];

    private static IEnumerable<TableCell> Ratios(params double?[] numbers) =>
        numbers.Select(number => TableCell.Of(number, NumberStyle.Factor));

    private static TableCell Whole(double? number) =>
        TableCell.Of(number is { } known ? Math.Round(known) : null, NumberStyle.Plain);
}
