using System.ComponentModel;

namespace Bondy.Models;

public sealed record GileOptions : MethodOptions
{
    [Description("The age, from period start, at which the curve takes over. Default: the end of the origin period.")]
    public double? StartAgeMonths { get; init; }

    [Description("Fix B instead of fitting it.")]
    public double? BondyParameter { get; init; }
}

public sealed record CalendarPayment(DateOnly PeriodStart, DateOnly PeriodEnd, double Amount);

/// <summary>The lists run over the origins, oldest first.</summary>
public sealed record GileResult(
    [property: Description("The first origin's factor over one step from the start age.")] double InitialRatio,
    double AnnualTrendRatio,
    [property: Description("For one step.")] double BondyParameter,
    IReadOnlyList<string> Origins,
    IReadOnlyList<double> InitialRatios,
    IReadOnlyList<double> Ultimates,
    IReadOnlyList<double> Unpaid,
    double TotalUltimate,
    double TotalUnpaid,
    IReadOnlyList<double> NextYearPayments,
    [property: Description("Year by year from the valuation, for at most 100 years.")]
        IReadOnlyList<CalendarPayment> FuturePayments,
    [property: Description("The unpaid losses that fall after those years.")] double LaterPayments,
    IReadOnlyList<Notice> Notices
);
