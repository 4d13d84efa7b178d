using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Risk;

/// <summary>The draws behind an origin's, a segment's or a book's figures.</summary>
internal sealed record Outcomes(double[] Ultimate, double[] OneYear, double[]? Discounted)
{
    /// <summary>Bondy's own ultimate, before any typed factor or selection.</summary>
    public double[]? Model { get; init; }

    public double? Unexpired { get; init; }

    public double? Premium { get; init; }

    public double? Paid { get; init; }

    public double? Reported { get; init; }

    /// <summary>Draw by draw. There must be at least one part.</summary>
    public static Outcomes Sum(IReadOnlyList<Outcomes> parts) =>
        Joined(parts, measure => Amounts.Total([.. parts.Select(measure)]));

    /// <param name="total">Adds up one measure of the parts.</param>
    public static Outcomes Joined(IReadOnlyList<Outcomes> parts, Func<Func<Outcomes, double[]?>, double[]?> total) =>
        new(total(part => part.Ultimate) ?? [], total(part => part.OneYear) ?? [], total(part => part.Discounted))
        {
            Model = total(part => part.Model),
            Unexpired = parts.Any(part => part.Unexpired is not null) ? parts.Sum(part => part.Unexpired) : null,
            Premium = parts.SumOfAll(part => part.Premium),
            Paid = parts.SumOfAll(part => part.Paid),
            Reported = parts.SumOfAll(part => part.Reported),
        };

    public Outcomes Times(double rate) =>
        new(Ultimate.Times(rate), OneYear.Times(rate), Discounted?.Times(rate))
        {
            Model = Model?.Times(rate),
            Unexpired = rate * Unexpired,
            Premium = rate * Premium,
            Paid = rate * Paid,
            Reported = rate * Reported,
        };

    public T Into<T>(T figures, double riskLevel)
        where T : Figures
    {
        List<double> levels = [.. ReserveSummary.DefaultQuantiles.Union([riskLevel]).Order()];
        var ultimate = Distribution.Of(Ultimate, levels);
        var discounted = Discounted is null ? null : Distribution.Of(Discounted, levels);
        return figures with
        {
            EarnedPremium = Premium,
            Paid = Paid,
            Reported = Reported,
            Ultimate = ultimate,
            Ibnr = Reported is { } reported ? ultimate.Minus(reported) : null,
            Unpaid = Paid is { } paid ? ultimate.Minus(paid) : null,
            ModelRank = Model?.RankOf(ultimate.Mean),
            Unexpired = Unexpired,
            Discounted = discounted,
            OneYear = Distribution.Of(OneYear, levels),
            RiskAdjustment = discounted?.Quantile(riskLevel) - discounted?.Mean,
        };
    }
}
