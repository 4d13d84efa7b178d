namespace Bondy.Client;

/// <summary>Overrides for each guess that is made in reading a file.</summary>
public sealed record ImportOptions
{
    /// <summary>Whether amounts are running totals (the default) or each period's change.</summary>
    public Basis? Basis { get; init; }

    /// <summary>The name for values that have none of their own. Default: paid_loss.</summary>
    public string? Field { get; init; }

    /// <summary>The workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The row of the table's headings, from 1.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>
    /// Roles by heading or column letter, such as AY:origin,D:ignore. A role is origin, origin_end, origin_part,
    /// valuation, valuation_part, age, key, ignore, or a field name.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>
    /// Earned premium given separately: one amount for each origin, oldest first, or origin:amount pairs, separated by
    /// commas. Plain numbers only.
    /// </summary>
    public string? Premium { get; init; }

    /// <summary>How 01/02/2023 is read.</summary>
    public DateOrder? DateOrder { get; init; }

    public AgeUnit? AgeUnit { get; init; }

    /// <summary>Where ages are counted from. Default: period_end if they start at 0, else period_start.</summary>
    public PeriodEdge? AgesFrom { get; init; }

    /// <summary>
    /// The length of origin periods. Shorter origins, and the claims of a listing, are grouped into periods of this length.
    /// </summary>
    public int? OriginMonths { get; init; }

    /// <summary>
    /// Keep one valuation in this many months, and the last diagonal. Default: all of them, or for a claim listing
    /// <see cref="OriginMonths"/>.
    /// </summary>
    public int? StepMonths { get; init; }

    /// <summary>Which end of its period such a label marks.</summary>
    public PeriodEdge? OriginLabel { get; init; }

    /// <summary>
    /// period_start if 2020-01 labels a whole quarter or year of development; period_end if it is the valuation itself.
    /// </summary>
    public PeriodEdge? ValuationLabel { get; init; }

    /// <summary>
    /// The month, 1 to 12, in which years start. A fiscal year is named after the calendar year in which it ends.
    /// </summary>
    public int? FiscalYearStart { get; init; }

    /// <summary>Default: policy under a heading such as Underwriting year, else accident.</summary>
    public RiskBasis? RiskBasis { get; init; }

    /// <summary>Leave out cells valued after this date.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>The true date of the last diagonal, when it is shorter than its heading says.</summary>
    public DateOnly? LastDiagonal { get; init; }

    /// <summary>What to do with rows for the same cell. Default: refuse.</summary>
    public DuplicateRule? Duplicates { get; init; }

    /// <summary>Count the claims of a listing that has ids. Default: true in a review, else false.</summary>
    public bool? Counts { get; init; }

    /// <summary>What a dash in place of a number means.</summary>
    public DashMeaning? Dash { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>One character, or tab or space.</summary>
    public string? Separator { get; init; }

    /// <summary>Such as windows-1250 or shift_jis. Default: Unicode if it is valid, else windows-1252.</summary>
    public string? Encoding { get; init; }
}

/// <summary>Whether amounts are running totals or each period's change.</summary>
public enum Basis
{
    Cumulative,
    Incremental,
}

/// <summary>How 01/02/2023 is read.</summary>
public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>What a file's ages count.</summary>
public enum AgeUnit
{
    Months,
    Quarters,
    Halves,
    Years,
}

/// <summary>One end of a period.</summary>
public enum PeriodEdge
{
    PeriodStart,
    PeriodEnd,
}

/// <summary>Whether an origin holds the accidents of its period, or the policies written in it.</summary>
public enum RiskBasis
{
    Accident,
    Policy,
}

/// <summary>What to do with rows for the same cell.</summary>
public enum DuplicateRule
{
    Refuse,
    Sum,
}

/// <summary>What a dash in place of a number means.</summary>
public enum DashMeaning
{
    Zero,
    Missing,
}

/// <summary>The character before a number's fraction.</summary>
public enum DecimalMark
{
    Point,
    Comma,
}
