using System.ComponentModel;

namespace Bondy.Reserving.Reviews.Contracts;

internal sealed record Diagnostics
{
    public LossDiagnostics? Paid { get; init; }

    public LossDiagnostics? Reported { get; init; }

    [Description("By volume, over the origins that have both at that age.")]
    public required IReadOnlyList<PaidOverReported> PaidOverReported { get; init; }

    [Description("Ratios by origin and age. Each is there when the segment has its fields.")]
    public IReadOnlyList<DiagnosticTriangle> Triangles { get; init; } = [];
}

internal sealed record DiagnosticTriangle(
    [property: Description("closure_rate, average_paid, average_case or paid_over_reported.")] string Name,
    IReadOnlyList<DiagnosticCell> Cells,
    [property: Description("Null unless the later diagonals stand apart from the earlier ones.")] DiagonalShift? Shift
)
{
    public const string ClosureRate = "closure_rate";
    public const string AveragePaid = "average_paid";
    public const string AverageCase = "average_case";
    public const string PaidOverReported = "paid_over_reported";
}

internal sealed record DiagnosticCell(string Origin, double Age, DateOnly Date, double Value);

internal sealed record DiagonalShift(
    [property: Description("The first diagonal after it.")] DateOnly From,
    bool IsUpward
);

internal sealed record LossDiagnostics
{
    [Description("Of Bondy's fit, in standard deviations.")]
    public required IReadOnlyList<StepResidual> Residuals { get; init; }

    public required IReadOnlyList<MeanResidual> ByOrigin { get; init; }

    public required IReadOnlyList<MeanResidual> ByAge { get; init; }

    public required IReadOnlyList<MeanResidual> ByCalendarPeriod { get; init; }

    [Description("Mack's test, with its 95% range. Null with too few ratios.")]
    public MackTest? CalendarEffects { get; init; }

    [Description("Mack's test, with its 50% range. Null with too few ratios.")]
    public MackTest? CorrelatedFactors { get; init; }

    [Description("Each as the chain ladder would have predicted it from the diagonals before; the latest first.")]
    public required IReadOnlyList<PredictedDiagonal> LastDiagonals { get; init; }

    [Description("Bondy's future losses by origin, before any typed factor or selection.")]
    public required IReadOnlyList<Fan> Fans { get; init; }
}

internal sealed record StepResidual(string Origin, double Age, DateOnly Date, double Score);

internal sealed record MeanResidual(string Label, int Count, double Mean);

internal sealed record MackTest(double Statistic, double Lower, double Upper, bool Passed);

/// <param name="Actual">The change in the losses of the origins that could be predicted.</param>
internal sealed record PredictedDiagonal(DateOnly Date, double Actual, double Expected, double StandardError);

internal sealed record PaidOverReported(double Age, double Ratio);

internal sealed record Fan(string Origin, IReadOnlyList<FanPoint> Points);

internal sealed record FanPoint(double Age, double Q05, double Q50, double Q95);
