namespace Bondy.Client;

/// <summary>How well the data suit the methods.</summary>
public sealed class ReviewDiagnostics
{
    public LossDiagnostics? Paid { get; init; }

    public LossDiagnostics? Reported { get; init; }

    /// <summary>By volume, over the origins that have both at that age.</summary>
    public required IReadOnlyList<PaidOverReported> PaidOverReported { get; init; }

    /// <summary>Ratios by origin and age. Each is there when the segment has its fields.</summary>
    public IReadOnlyList<DiagnosticTriangle> Triangles { get; init; } = [];
}

/// <summary>One ratio by origin and age.</summary>
public sealed class DiagnosticTriangle
{
    /// <summary>closure_rate, average_paid, average_case or paid_over_reported.</summary>
    public required string Name { get; init; }

    public required IReadOnlyList<DiagnosticCell> Cells { get; init; }

    /// <summary>Null unless the later diagonals stand apart from the earlier ones.</summary>
    public DiagonalShift? Shift { get; init; }
}

/// <summary>A ratio of one origin at one age.</summary>
public sealed class DiagnosticCell
{
    public required string Origin { get; init; }

    public required double Age { get; init; }

    public required DateOnly Date { get; init; }

    public required double Value { get; init; }
}

/// <summary>A step in a ratio, at every age, between two diagonals.</summary>
public sealed class DiagonalShift
{
    /// <summary>The first diagonal after it.</summary>
    public required DateOnly From { get; init; }

    public required bool IsUpward { get; init; }
}

/// <summary>The diagnostics of paid or of reported losses.</summary>
public sealed class LossDiagnostics
{
    /// <summary>Of Bondy's fit, in standard deviations.</summary>
    public required IReadOnlyList<StepResidual> Residuals { get; init; }

    public required IReadOnlyList<MeanResidual> ByOrigin { get; init; }

    public required IReadOnlyList<MeanResidual> ByAge { get; init; }

    public required IReadOnlyList<MeanResidual> ByCalendarPeriod { get; init; }

    /// <summary>Mack's test, with its 95% range. Null with too few ratios.</summary>
    public MackTest? CalendarEffects { get; init; }

    /// <summary>Mack's test, with its 50% range. Null with too few ratios.</summary>
    public MackTest? CorrelatedFactors { get; init; }

    /// <summary>Each as the chain ladder would have predicted it from the diagonals before; the latest first.</summary>
    public required IReadOnlyList<PredictedDiagonal> LastDiagonals { get; init; }

    /// <summary>Bondy's future losses by origin, before any typed factor or selection.</summary>
    public required IReadOnlyList<Fan> Fans { get; init; }
}

/// <summary>How far one step lies from Bondy's fit.</summary>
public sealed class StepResidual
{
    public required string Origin { get; init; }

    public required double Age { get; init; }

    public required DateOnly Date { get; init; }

    public required double Score { get; init; }
}

/// <summary>The mean of a group of residuals.</summary>
public sealed class MeanResidual
{
    public required string Label { get; init; }

    public required int Count { get; init; }

    public required double Mean { get; init; }
}

/// <summary>One of Mack's tests of the chain ladder's assumptions.</summary>
public sealed class MackTest
{
    public required double Statistic { get; init; }

    public required double Lower { get; init; }

    public required double Upper { get; init; }

    public required bool Passed { get; init; }
}

/// <summary>A diagonal's change in losses, against what was expected.</summary>
public sealed class PredictedDiagonal
{
    public required DateOnly Date { get; init; }

    public required double Actual { get; init; }

    public required double Expected { get; init; }

    public required double StandardError { get; init; }
}

/// <summary>The ratio of paid to reported losses at an age.</summary>
public sealed class PaidOverReported
{
    public required double Age { get; init; }

    public required double Ratio { get; init; }
}

/// <summary>The range of one origin's future losses.</summary>
public sealed class Fan
{
    public required string Origin { get; init; }

    public required IReadOnlyList<FanPoint> Points { get; init; }
}

/// <summary>The 5%, 50% and 95% quantiles at an age.</summary>
public sealed class FanPoint
{
    public required double Age { get; init; }

    public required double Q05 { get; init; }

    public required double Q50 { get; init; }

    public required double Q95 { get; init; }
}
