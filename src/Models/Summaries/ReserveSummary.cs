using System.ComponentModel;
using System.Numerics.Tensors;
using Bondy.Models.Summaries;

namespace Bondy.Models;

/// <summary>Reserves by origin and in total, and payments by calendar period. Totals are summed draw by draw.</summary>
public sealed record ReserveSummary(
    string LossField,
    DateOnly ValuationDate,
    int Draws,
    ReserveTotal Total,
    IReadOnlyList<Notice> Notices,
    IReadOnlyList<OriginReserve> Origins,
    [property: Description("Each slice's total, when there are several.")] IReadOnlyList<SliceReserve> Slices,
    [property: Description("The change in the loss field in each future period, up to the horizon.")]
        IReadOnlyList<Payment> Payments,
    [property: Description("What falls after the horizon. With payments, it adds up to reserve plus unexpired.")]
        Distribution BeyondHorizon
)
{
    private const int MostQuantiles = 200;

    public static IReadOnlyList<double> DefaultQuantiles { get; } = [0.05, 0.25, 0.5, 0.75, 0.95, 0.995];

    /// <exception cref="InputException">A probability is outside (0, 1), or there are too many.</exception>
    public static IReadOnlyList<double> CheckQuantiles(IReadOnlyList<double>? quantiles)
    {
        quantiles ??= DefaultQuantiles;
        if (quantiles.Count is < 1 or > MostQuantiles || !quantiles.All(probability => probability is > 0 and < 1))
        {
            throw InputException.Option(
                "quantiles",
                $"must be 1 to {MostQuantiles} probabilities, each above 0 and below 1, such as 0.05,0.5,0.95."
            );
        }

        return quantiles;
    }

    public static ReserveSummary Of(
        ReserveDraws draws,
        IReadOnlyList<double>? quantiles = null,
        CancellationToken cancellation = default
    )
    {
        quantiles = CheckQuantiles(quantiles);
        var projected = draws.Origins.Where(origin => origin.IsProjected).ToList();
        var slices = projected.GroupBy(origin => origin.Slice).ToList() is { Count: > 1 } several ? several : [];
        var origins = new OriginReserve[draws.Origins.Count];
        var bySlice = new SliceReserve[slices.Count];
        var payments = new Payment[draws.Payments.Count];
        var work = new List<Action>();
        foreach (var (i, origin) in draws.Origins.Index())
        {
            work.Add(() => origins[i] = Summarise(origin, quantiles));
        }

        foreach (var (i, slice) in slices.Index())
        {
            work.Add(() => bySlice[i] = new(slice.Key, slice.First().SliceLabel, Sum(draws, [.. slice], quantiles)));
        }

        foreach (var (i, payment) in draws.Payments.Index())
        {
            var period = payment.Period;
            work.Add(() => payments[i] = new(period.Start, period.End, Distribution.Of(payment.Amounts, quantiles)));
        }

        Cores.For(work.Count, i => work[i](), cancellation);

        var beyond = draws.Total(projected.Select(origin => origin.Ultimate).Concat(UnexpiredParts(projected)));
        TensorPrimitives.Subtract<double>(beyond, draws.Total(projected.Select(origin => origin.Projected)), beyond);
        return new ReserveSummary(
            draws.LossField,
            draws.ValuationDate,
            draws.DrawCount,
            Sum(draws, projected, quantiles),
            NoticesOf(draws),
            origins,
            bySlice,
            payments,
            Distribution.Of(beyond, quantiles)
        );
    }

    private static OriginReserve Summarise(OriginDraws origin, IReadOnlyList<double> quantiles)
    {
        var projected = origin.IsProjected ? Distribution.Of(origin.Projected, quantiles) : null;
        var ultimate = origin.IsProjected ? Distribution.Of(origin.Ultimate, quantiles) : null;
        return new OriginReserve(
            origin.Slice,
            origin.Period.Start,
            origin.Period.End,
            origin.EarnedPremium,
            origin.LatestDate,
            origin.Latest,
            origin.HorizonDate,
            projected,
            ultimate,
            ultimate?.Minus(origin.Latest)
        )
        {
            Unexpired = origin.Unexpired.Length > 0 ? Distribution.Of(origin.Unexpired, quantiles) : null,
            Paid = origin.Paid,
            Reported = origin.Reported,
        };
    }

    private static ReserveTotal Sum(ReserveDraws draws, List<OriginDraws> origins, IReadOnlyList<double> quantiles)
    {
        var latest = origins.Sum(origin => origin.Latest);
        var ultimate = Distribution.Of(draws.Total(origins.Select(origin => origin.Ultimate)), quantiles);
        var unexpired = UnexpiredParts(origins);
        return new ReserveTotal(
            ultimate.Minus(latest),
            latest,
            Distribution.Of(draws.Total(origins.Select(origin => origin.Projected)), quantiles),
            ultimate
        )
        {
            Unexpired = unexpired.Count > 0 ? Distribution.Of(draws.Total(unexpired), quantiles) : null,
            Paid = OfAll(origin => origin.Paid),
            Reported = OfAll(origin => origin.Reported),
        };

        double? OfAll(Func<OriginDraws, double?> amount) =>
            origins.Count > 0 && origins.TrueForAll(origin => amount(origin) is not null) ? origins.Sum(amount) : null;
    }

    private static List<double[]> UnexpiredParts(List<OriginDraws> origins) =>
        [.. origins.Select(origin => origin.Unexpired).Where(part => part.Length > 0)];

    private static IReadOnlyList<Notice> NoticesOf(ReserveDraws draws)
    {
        var currencies = SliceCurrencies.Notices(draws.Origins.Select(origin => origin.SliceLabel));
        IReadOnlyList<Notice> notices = [.. currencies, .. draws.Notices, .. HeavyTail.Notices(draws)];
        return draws.SummaryVersion == ReserveDraws.FirstSummary ? notices : notices.SeriousFirst();
    }
}

/// <param name="Reserve">Ultimate less latest.</param>
/// <param name="Projected">At the horizon.</param>
public sealed record ReserveTotal(Distribution Reserve, double Latest, Distribution Projected, Distribution Ultimate)
{
    [Description("The losses of the unexpired parts of periods, outside ultimate and reserve. Null if there are none.")]
    public Distribution? Unexpired { get; init; }

    [Description("Paid losses to date. This and the next four are null where the triangle lacks what they need.")]
    public double? Paid { get; init; }

    [Description("Reported losses to date.")]
    public double? Reported { get; init; }

    [Description("Case reserves: reported less paid.")]
    public double? Case => Reported - Paid;

    [Description("Ultimate less reported.")]
    public Distribution? Ibnr => Reported is { } reported ? Ultimate.Minus(reported) : null;

    [Description("Ultimate less paid.")]
    public Distribution? Unpaid => Paid is { } paid ? Ultimate.Minus(paid) : null;
}

public sealed record SliceReserve(int Slice, string Label, ReserveTotal Total);

/// <summary>The three distributions are null for an origin that could not be projected.</summary>
public sealed record OriginReserve(
    int Slice,
    DateOnly PeriodStart,
    DateOnly PeriodEnd,
    double? EarnedPremium,
    DateOnly LatestDate,
    double Latest,
    DateOnly HorizonDate,
    Distribution? Projected,
    Distribution? Ultimate,
    Distribution? Reserve
)
{
    [Description("The losses of the period after latest_date, outside ultimate and reserve. Null if it is over.")]
    public Distribution? Unexpired { get; init; }

    [Description("Paid losses to date. This and the next four are null where the triangle lacks what they need.")]
    public double? Paid { get; init; }

    [Description("Reported losses to date.")]
    public double? Reported { get; init; }

    [Description("Case reserves: reported less paid.")]
    public double? Case => Reported - Paid;

    [Description("Ultimate less reported.")]
    public Distribution? Ibnr => Reported is { } reported ? Ultimate?.Minus(reported) : null;

    [Description("Ultimate less paid.")]
    public Distribution? Unpaid => Paid is { } paid ? Ultimate?.Minus(paid) : null;
}

public sealed record Payment(DateOnly PeriodStart, DateOnly PeriodEnd, Distribution Amount);
