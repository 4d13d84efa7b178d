using Bondy.Reserving.Reviews.Checks;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;
using Bondy.Reserving.Reviews.Fits;
using Bondy.Reserving.Reviews.Methods;
using Bondy.Reserving.Reviews.Risk;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>All of a segment's review that follows from its fits. It takes milliseconds.</summary>
internal sealed class SegmentReviewer
{
    private readonly Segment _segment;
    private readonly SegmentAssumptions _assumptions;
    private readonly Simulations _bondy;
    private readonly MethodSet _methods;
    private readonly List<Selection> _selections;
    private readonly DrawScaling _scaling;
    private readonly PaymentPattern? _pattern;
    private readonly double[] _discountFactors;

    public SegmentReviewer(MethodInputs inputs)
    {
        (_segment, _assumptions, _bondy, _) = inputs;
        _methods = new MethodSet(inputs);
        _selections = Selection.Of(_methods);
        _scaling = new DrawScaling(
            Amounts.Total([.. _bondy.Main.Origins.Values.Select(origin => origin.Ultimate)]) ?? [],
            _bondy.Main.Factors.Tail
        );
        _pattern = _bondy.Main.Payments;
        _discountFactors = _pattern?.DiscountFactors(_assumptions.DiscountRate?.Numbers ?? [0]) ?? [];
    }

    public SegmentResult Run(string? currency, AgeLabels labels)
    {
        var riskLevel = _assumptions.RiskLevel ?? 0;
        var outcomes = _segment.Origins.Zip(_selections, OutcomesOf).ToList();
        var total = Outcomes.Sum([.. outcomes.OfType<Outcomes>()]);
        var origins = _segment
            .Origins.Zip(_selections, Described)
            .Zip(outcomes, (origin, own) => own?.Into(origin, riskLevel) ?? origin);
        var withoutEffect = IdleJudgements.In(_methods, _selections);
        var notices = new SelectionNotices(_methods, _selections).All(withoutEffect);
        var diagnostics = SegmentDiagnostics.Of(
            _segment,
            _methods.Inputs.Factors,
            _bondy,
            labels,
            _methods.Inputs.SeverityTrend
        );
        var reserve = total.Ultimate.Mean() - (total.Paid ?? total.Reported ?? 0);
        if (CalendarTrend.Of(diagnostics, reserve, _bondy.Main.Notices) is { } trend)
        {
            notices.Add(trend);
        }

        var review = new SegmentReview
        {
            Name = _segment.Name,
            Notices = notices.DistinctBy(notice => notice.Message).SeriousFirst(),
            Currency = currency,
            ValuationDate = _segment.Valuation,
            LineOfBusiness = _assumptions.LineOfBusiness,
            PriorsVersion = _assumptions.ModelConfig?.InformedPriorsVersion,
            Seed = _assumptions.Seed,
            RiskLevel = riskLevel,
            Total = total.Into(new Figures(), riskLevel),
            Origins = [.. origins],
            Bridge = Bridge.Of(_segment, _methods, _bondy, _selections),
            Methods = _methods.Results(labels),
            LinkRatios = new LinkRatioTables(Table(_segment.Paid), Table(_segment.Reported)),
            Payments = total.Discounted is null ? null : Payments(),
            WithoutEffect = withoutEffect,
            Diagnostics = diagnostics,
        };
        return new SegmentResult(review, total);

        LinkRatioTable? Table(LossHistory? history) =>
            _methods.Inputs.Factors.FirstOrDefault(factors => factors.History == history) is { } own
                ? new LinkRatioTabulator(own, _bondy.Alone(own.History)?.Factors, labels).Table(_segment)
                : null;
    }

    private static OriginFigures Described(SegmentOrigin origin, Selection selection) =>
        new()
        {
            Origin = origin.Name,
            PeriodStart = origin.Period.Start,
            PeriodEnd = origin.Period.End,
            Age = origin.Age,
            EarnedShare = origin.EarnedShare,
            Weights = selection.Weights,
            Held = selection.IsHeld,
            ClosedCount = origin.ClosedCount,
            OpenCount = origin.OpenCount,
            EarnedPremium = origin.Premium,
            Paid = origin.Paid,
            Reported = origin.Reported,
        };

    /// <summary>A selection scales the origin's future payments, and the one-year change with their spread.</summary>
    private Outcomes? OutcomesOf(SegmentOrigin origin, Selection selection)
    {
        if (selection.Ultimate is not { } mean)
        {
            return null;
        }

        var own = selection.Source is { } source ? _bondy.Fits[source].Origins[origin.Period] : null;
        var count = _bondy.Main.DrawCount;
        var model = own?.Ultimate.Repeated(count) ?? [.. Enumerable.Repeat(mean, count)];
        var toDate = origin.Paid ?? origin.Reported ?? 0;
        var ultimate =
            own is null || own.Mean == mean ? model : _scaling.To(mean - toDate, model.Plus(-toDate)).Plus(toDate);
        var oneYear = own?.OneYear.Repeated(count) ?? new double[count];
        var growth = model.Sd() > 0 ? ultimate.Sd() / model.Sd() : 1;
        double[]? discounted = null;
        if (_pattern is not null && origin.Paid is { } paid)
        {
            var lost = _pattern
                .SharesOf(origin.Period)
                .Zip(_discountFactors, (share, factor) => share * (1 - factor))
                .Sum();
            discounted = ultimate.Plus(-paid).Times(1 - lost);
        }

        return new Outcomes(ultimate, oneYear.Plus(-oneYear.Mean()).Times(growth), discounted)
        {
            Model = model,
            Unexpired = origin.EarnedShare is > 0 and < 1 ? (mean / origin.EarnedShare) - mean : null,
            Premium = origin.Premium,
            Paid = origin.Paid,
            Reported = origin.Reported,
        };
    }

    private List<ExpectedPayment>? Payments()
    {
        if (_pattern is not { } pattern)
        {
            return null;
        }

        var amounts = Amounts.Total([
            .. _segment.Origins.Zip(_selections, (origin, selection) =>
                pattern.SharesOf(origin.Period).Times((selection.Ultimate - origin.Paid) ?? 0)
            ),
        ]) ?? [];
        return
        [
            .. pattern.Periods.Select(
                (period, at) =>
                    new ExpectedPayment(period.Start, period.End, amounts[at], amounts[at] * _discountFactors[at])
            ),
        ];
    }
}
