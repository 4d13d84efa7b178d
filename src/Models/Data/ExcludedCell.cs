namespace Bondy.Models;

public sealed record ExcludedCell
{
    public required DateOnly PeriodStart { get; init; }

    public required DateOnly EvaluationDate { get; init; }
}
