namespace Bondy.Client;

/// <summary>Gile's trended Bondy estimates.</summary>
public sealed class GileResult
{
    /// <summary>The first origin's factor over one step from the start age.</summary>
    public required double InitialRatio { get; init; }

    public required double AnnualTrendRatio { get; init; }

    /// <summary>For one step.</summary>
    public required double BondyParameter { get; init; }

    public required IReadOnlyList<string> Origins { get; init; }

    public required IReadOnlyList<double> InitialRatios { get; init; }

    public required IReadOnlyList<double> Ultimates { get; init; }

    public required IReadOnlyList<double> Unpaid { get; init; }

    public required double TotalUltimate { get; init; }

    public required double TotalUnpaid { get; init; }

    public required IReadOnlyList<double> NextYearPayments { get; init; }

    /// <summary>Year by year from the valuation, for at most 100 years.</summary>
    public required IReadOnlyList<CalendarPayment> FuturePayments { get; init; }

    /// <summary>The unpaid losses that fall after those years.</summary>
    public required double LaterPayments { get; init; }

    public required IReadOnlyList<Notice> Notices { get; init; }
}

/// <summary>What is paid in one future calendar year.</summary>
public sealed class CalendarPayment
{
    public required DateOnly PeriodStart { get; init; }

    public required DateOnly PeriodEnd { get; init; }

    public required double Amount { get; init; }
}
