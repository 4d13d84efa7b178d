using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>A method's ultimates, in the order of the segment's origins. Null where it has nothing to say.</summary>
internal sealed record Estimate(IReadOnlyList<MethodFigures> Origins)
{
    public string? Missing { get; init; }

    public string? Note { get; init; }

    public double? StandardError { get; init; }

    public double? OneYearStandardError { get; init; }

    public double? SeverityTrend { get; init; }

    /// <summary>The factors of a history that the method has restated.</summary>
    public SelectedFactors? Restated { get; init; }

    public IReadOnlyList<LinkSeverity>? Severities { get; init; }

    public static Estimate Lacking(string what) => new([]) { Missing = what };

    public double? Ultimate(int origin) => Missing is null ? Origins[origin].Ultimate : null;

    public MethodResult Result(Segment segment, AgeLabels labels)
    {
        if (Missing is not null)
        {
            return new MethodResult { Missing = Missing };
        }

        var origins = segment
            .Origins.Zip(Origins, (origin, own) =>
                own with
                {
                    Origin = origin.Name,
                    Unpaid = own.Ultimate - origin.Paid,
                    Ibnr = own.Ultimate - origin.Reported,
                }
            )
            .ToList();
        var known = origins.FindAll(origin => origin.Ultimate is not null);
        var lacking = origins.Where(origin => origin.Ultimate is null).Select(origin => origin.Origin).ToList();
        var gap = lacking.Count > 0 ? $"The total lacks {string.Join(", ", lacking)}, which it cannot project." : null;
        return new MethodResult
        {
            Note = gap is null ? Note : $"{gap} {Note}".TrimEnd(),
            Origins = origins,
            SeverityTrend = SeverityTrend,
            Restated = Restated is null ? null : new LinkRatioTabulator(Restated, null, labels).Table(segment),
            Severities = Severities,
            Total = new MethodFigures
            {
                Ultimate = known.SumOfAll(origin => origin.Ultimate),
                Unpaid = known.SumOfAll(origin => origin.Unpaid),
                Ibnr = known.SumOfAll(origin => origin.Ibnr),
                StandardError = StandardError,
                OneYearStandardError = OneYearStandardError,
            },
        };
    }
}
