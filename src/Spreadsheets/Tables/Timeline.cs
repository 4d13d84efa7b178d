using System.Numerics;

namespace Bondy.Spreadsheets;

/// <summary>Turns a table's labels into origin periods and evaluation dates.</summary>
internal sealed class Timeline
{
    private readonly TimeLabels _labels;
    private readonly ImportOptions _options;
    private readonly List<Notice> _notices;
    private readonly DateOnly[] _valuations = [];
    private readonly Ages? _ages;

    public Timeline(SheetTable table, TableEntries entries, ImportOptions options, List<Notice> notices)
    {
        _options = options;
        _notices = notices;
        var development = table.All(Role.Age, Role.Valuation)[0];
        var dated = development.Role == Role.Valuation ? entries.Developments.All : [];
        if (table.OriginsNumbered)
        {
            _labels = new TimeLabels(table.Grid, [], options.DateOrder, notices);
            var periods = NumberedOrigins.Periods(entries, options);
            _ages = new Ages(table, entries, periods, options, notices);
            Periods = NumberedOrigins.Placed(periods, table, entries, _ages, options, notices);
            return;
        }

        _labels = new TimeLabels(table.Grid, [.. entries.Origins.All, .. dated], options.DateOrder, notices);
        var origins = _labels.Parse(entries.Origins.All, table[Role.Origin]?.Words ?? "");
        var valuations = _labels.Parse(dated, development.Words);
        var shift = FiscalShift(origins, valuations, entries.Origins.All[0]);
        Periods = PeriodsOf(Array.ConvertAll(origins, label => Shifted(label, shift)), entries.Origins.All, valuations);
        if (development.Role == Role.Age)
        {
            _ages = new Ages(table, entries, Periods, options, notices);
        }
        else
        {
            RequireDateOfYearToDate(valuations, dated);
            _valuations = DatesOf(
                Array.ConvertAll(valuations, label =>
                    label.Kind == TimeKind.Calendar && options.FiscalYearStart is null ? label : Shifted(label, shift)
                )
            );
        }
    }

    /// <summary>By origin label.</summary>
    public Period[] Periods { get; }

    public DateOnly DateOf(Entry entry) =>
        _ages?.DateOf(Periods[entry.Origin], entry.Development) ?? _valuations[entry.Development];

    public DateOnly DateOf(Label label) => _labels.Parse(label).End;

    public Reading Describe(Reading reading) =>
        reading with
        {
            DateOrder = _labels.Order,
            AgeUnit = _ages?.Unit,
            AgesFrom = _ages?.From,
        };

    /// <summary>The largest number of months that divides every gap; 0 for a single date.</summary>
    private static int Spacing(IEnumerable<DateOnly> dates)
    {
        var months = dates.Select(Months.Index).ToList();
        return (int)
            months.Aggregate(BigInteger.Zero, (common, month) =>
                BigInteger.GreatestCommonDivisor(common, month - months[0])
            );
    }

    private static int LengthOfOrigins(int spacing, TimeKind kind)
    {
        if (spacing > 0 && 12 % spacing == 0)
        {
            return spacing;
        }

        return kind != TimeKind.Month && spacing % 12 == 0 ? 12 : 1;
    }

    private static TimeLabel Shifted(TimeLabel label, int months) =>
        label.Kind is TimeKind.Calendar or TimeKind.Fiscal or TimeKind.SplitYear
            ? label with
            {
                Start = label.Start.AddMonths(months),
                End = label.End.AddMonths(months).MonthEnd(),
            }
            : label;

    /// <summary>"2026 YTD" says that the year is not over, but not how far it has got.</summary>
    private void RequireDateOfYearToDate(TimeLabel[] valuations, List<Label> labels)
    {
        foreach (var (valuation, label) in valuations.Zip(labels))
        {
            var isYear = valuation.Start.AddYears(1) == valuation.End.AddDays(1);
            var isUndated = _options.LastDiagonal is null && !(_options.AsOf < valuation.End);
            if (isYear && isUndated && label.Text.Contains("ytd", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException(
                    "ambiguous_file",
                    $"The valuation {_labels.Cite(label)} does not say when in the year it is. "
                        + "Set last_diagonal to its date.",
                    "last_diagonal"
                );
            }
        }
    }

    /// <summary>Months to move labelled years back by, so that each ends in the year that it is named after.</summary>
    private int FiscalShift(TimeLabel[] origins, TimeLabel[] valuations, Label first)
    {
        if (_options.FiscalYearStart is { } stated)
        {
            return stated == 1 ? 0 : stated - 13;
        }

        if (origins[0].Kind is not (TimeKind.Fiscal or TimeKind.SplitYear))
        {
            return 0;
        }

        var ends = valuations
            .Where(label => label.Kind is TimeKind.Date or TimeKind.Month)
            .CountBy(label => label.End.AddDays(-1).Month)
            .OrderByDescending(month => month.Value)
            .ToList();
        var month = ends is [var commonest, ..] && 2 * commonest.Value > valuations.Length ? commonest.Key : 12;
        if (month == 12 && origins[0].Kind == TimeKind.SplitYear)
        {
            throw new InputException(
                "ambiguous_file",
                $"The origin {_labels.Cite(first)} spans two years, and nothing says when it starts. "
                    + "Set fiscal_year_start to its first month, such as 7.",
                "fiscal_year_start"
            );
        }

        _notices.Add(
            new Notice(
                "fiscal_year_assumed",
                $"Fiscal years are taken to start in month {(month % 12) + 1}. Set fiscal_year_start if that is wrong."
            )
        );
        return month - 12;
    }

    private Period[] PeriodsOf(TimeLabel[] origins, List<Label> labels, TimeLabel[] valuations)
    {
        var kind = origins[0].Kind;
        var odd = Array.FindIndex(origins, label =>
            label.Kind != kind
            && (label.Kind is TimeKind.Date or TimeKind.Month || kind is TimeKind.Date or TimeKind.Month)
        );
        if (odd >= 0)
        {
            throw new InputException(
                "unreadable_label",
                $"The origin {_labels.Cite(labels[odd])} is not the same kind of period as "
                    + $"{Quote(labels[0].Text)}. Label every origin the same way."
            );
        }

        if (kind is not (TimeKind.Date or TimeKind.Month))
        {
            return Array.ConvertAll(origins, label => new Period(label.Start, label.End));
        }

        var areEnds = origins.All(label => label.Start.IsMonthEnd());
        var stray = Array.FindIndex(origins, label => label.Start.Day != origins[0].Start.Day);
        if (!areEnds && stray >= 0)
        {
            throw new InputException(
                "unreadable_label",
                $"The origin {_labels.Cite(labels[stray])} is not on the same day of the month as "
                    + $"{Quote(labels[0].Text)}. Origins must be the starts, or the ends, of their periods. "
                    + "For a listing of claims, give its column of claims the role claim with columns."
            );
        }

        var spacing = Spacing(origins.Select(label => label.Start));

        // Labels that are closer than origin_months are of shorter periods, which are grouped later.
        var months =
            _options.OriginMonths is { } stated && (spacing == 0 || spacing >= stated)
                ? stated
                : LengthOfOrigins(spacing, kind);
        areEnds = _options.OriginLabel is { } edge
            ? edge == PeriodEdge.PeriodEnd
            : areEnds || (kind == TimeKind.Month && months > 1 && origins[0].Start.Month % months == 0);
        var isGuess =
            (kind == TimeKind.Month && months > 1)
            || (kind == TimeKind.Date && (spacing != months || (origins.Length < 3 && valuations.Length == 0)));
        if (_options.OriginMonths is null && isGuess)
        {
            _notices.Add(
                new Notice(
                    "origin_length_assumed",
                    $"Origins such as {Quote(labels[0].Text)} are read as the {(areEnds ? "ends" : "starts")} "
                        + $"of {months}-month periods. Set origin_months or origin_label if that is wrong."
                )
            );
        }

        return Array.ConvertAll(origins, label =>
            Period.OfMonths(areEnds ? label.End.AddDays(1).AddMonths(-months) : label.Start, months)
        );
    }

    /// <summary>
    /// A period's label stands for its end. A month, or its first day, may itself label a longer period of development.
    /// </summary>
    private DateOnly[] DatesOf(TimeLabel[] valuations)
    {
        var firsts = valuations.All(label => label.Kind is TimeKind.Month or TimeKind.Date && label.Start.Day == 1);
        var step = Spacing(valuations.Select(label => label.Start)) is > 0 and <= 12 and var spacing ? spacing : 1;
        var startsWithOrigins =
            firsts
            && Periods.Any(period => valuations.Any(label => label.Start == period.Start))
            && valuations.Min(label => label.Start) <= Periods.Min(period => period.Start);
        var areStarts = _options.ValuationLabel is { } edge
            ? edge == PeriodEdge.PeriodStart
            : startsWithOrigins && (step > 1 || valuations[0].Kind == TimeKind.Date);
        if (!areStarts)
        {
            return Array.ConvertAll(valuations, label => label.End);
        }

        var dates = Array.ConvertAll(valuations, label => Period.OfMonths(label.Start, step).End);
        if (_options.ValuationLabel is null)
        {
            _notices.Add(
                new Notice(
                    "valuation_label_assumed",
                    $"Valuations seem to be labelled by the start of each {step}-month period, "
                        + $"so {valuations[0].Start.Iso()} is read as {dates[0].Iso()}. "
                        + "Set valuation_label to period_end if that is wrong."
                )
            );
        }

        return dates;
    }
}
