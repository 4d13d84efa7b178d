using System.ComponentModel;

namespace Bondy.Spreadsheets;

public enum Basis
{
    Cumulative,
    Incremental,
}

public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Each is its length in months.</summary>
public enum AgeUnit
{
    Months = 1,
    Quarters = 3,
    Halves = 6,
    Years = 12,
}

public enum PeriodEdge
{
    PeriodStart,
    PeriodEnd,
}

public enum DashMeaning
{
    Zero,
    Missing,
}

public enum DuplicateRule
{
    Refuse,
    Sum,
}

public enum RiskBasis
{
    Accident,
    Policy,
}

/// <summary>Overrides for each guess that is made in reading a spreadsheet.</summary>
public sealed record ImportOptions
{
    [Description("Whether amounts are running totals (the default) or each period's change.")]
    public Basis? Basis { get; init; }

    [Description("The name for values that have none of their own. Default: paid_loss.")]
    public string? Field { get; init; }

    [Description("The workbook's sheet, by name or by number from 1.")]
    public string? Sheet { get; init; }

    [Description("The row of the table's headings, from 1.")]
    public int? HeaderRow { get; init; }

    [Description(
        "Roles by heading or column letter, such as AY:origin,D:ignore. A role is origin, origin_end, "
            + "origin_part, valuation, valuation_part, age, key, claim, field_name, ignore, or a field name."
    )]
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    [Description(
        "Earned premium given separately: one amount for each origin, oldest first, or origin:amount pairs, "
            + "separated by commas. Plain numbers only."
    )]
    public string? Premium { get; init; }

    [Description("How 01/02/2023 is read.")]
    public DateOrder? DateOrder { get; init; }

    [Description("What the ages count.")]
    public AgeUnit? AgeUnit { get; init; }

    [Description("Where ages are counted from. Default: period_end if they start at 0, else period_start.")]
    public PeriodEdge? AgesFrom { get; init; }

    [Description(
        "The length of origin periods. Shorter origins, and the claims of a listing, are grouped into periods "
            + "of this length."
    )]
    public int? OriginMonths { get; init; }

    [Description(
        "Keep one valuation in this many months, and the last diagonal. Default: all of them, "
            + "or for a claim listing origin_months."
    )]
    public int? StepMonths { get; init; }

    [Description("Which end of its period such a label marks.")]
    public PeriodEdge? OriginLabel { get; init; }

    [Description(
        "period_start if 2020-01 labels a whole quarter or year of development; "
            + "period_end if it is the valuation itself."
    )]
    public PeriodEdge? ValuationLabel { get; init; }

    [Description(
        "The month, 1 to 12, in which years start. A fiscal year is named after the calendar year in which it ends."
    )]
    public int? FiscalYearStart { get; init; }

    [Description(
        "Whether an origin holds the accidents of its period, or the policies written in it. Default: policy under a "
            + "heading such as Underwriting year, else accident."
    )]
    public RiskBasis? RiskBasis { get; init; }

    [Description("Leave out cells valued after this date.")]
    public DateOnly? AsOf { get; init; }

    [Description(
        "The true date of the last diagonal, when it is shorter than its heading says. It also dates a claim listing, "
            + "and origins that are only numbered."
    )]
    public DateOnly? LastDiagonal { get; init; }

    [Description("What to do with rows for the same cell. Default: refuse.")]
    public DuplicateRule? Duplicates { get; init; }

    [Description(
        "Count the reported, closed and open claims of a listing that has ids, and store a lone table that is titled "
            + "as counts under their name. Default: true in a review, else false."
    )]
    public bool? Counts { get; init; }

    [Description("What a dash in place of a number means.")]
    public DashMeaning? Dash { get; init; }

    [Description("The mark before a number's decimals.")]
    public DecimalMark? DecimalMark { get; init; }

    [Description("One character, or tab or space.")]
    public string? Separator { get; init; }

    [Description("Such as windows-1250 or shift_jis. Default: Unicode if it is valid, else windows-1252.")]
    public string? Encoding { get; init; }

    internal void Validate()
    {
        Check(HeaderRow, "header_row", int.MaxValue);
        Check(OriginMonths, "origin_months", 120);
        Check(StepMonths, "step_months", 120);
        Check(FiscalYearStart, "fiscal_year_start", 12);
        if (Field is not null && (string.IsNullOrWhiteSpace(Field) || Field == Cumulation.PremiumField))
        {
            throw Option("field", "must name the losses, such as reported_loss.");
        }

        static void Check(int? value, string name, int most)
        {
            if (value < 1 || value > most)
            {
                throw Option(name, $"is {value}, but must be from 1 to {most:N0}.");
            }
        }
    }
}

/// <param name="UnzippedBytes">The size of a workbook or gzipped file once unpacked.</param>
/// <param name="Cells">Cells of the triangle.</param>
public sealed record ImportLimits(long UnzippedBytes = 512 << 20, int Rows = 5_000_000, long Cells = 2_000_000)
{
    internal const int Columns = 16_384;

    /// <summary>Cells of the sheets, blank ones included.</summary>
    internal long SheetCells => 10L * Rows;

    internal static InputException Exceeded(
        string what,
        long limit,
        string fix = "Split it, or keep only the triangle."
    ) => new("too_large", $"The file has more than {limit:N0} {what}, which is the limit. {fix}");
}
