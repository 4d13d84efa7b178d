using Bondy.Reserving.Reviews.Checks;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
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
    private readonly PaymentPattern? _pattern;
    private readonly double[] _discountFactors;

    /// <param name="assumptions">Resolved for this segment.</param>
    public SegmentReviewer(Segment segment, SegmentAssumptions assumptions, Simulations bondy)
    {
        _segment = segment;
        _assumptions = assumptions;
        _bondy = bondy;
        _methods = new MethodSet(new MethodInputs(segment, assumptions, bondy));
        _selections = [.. segment.Origins.Select((_, index) => Selection.Of(segment, index, assumptions, _methods))];
        _pattern = bondy.Main.Payments;
        _discountFactors = _pattern?.DiscountFactors(assumptions.DiscountRate?.Numbers ?? [0]) ?? [];
    }

    public SegmentResult Run(string? currency, AgeLabels labels)
    {
        var riskLevel = _assumptions.RiskLevel ?? 0;
        var outcomes = _segment.Origins.Zip(_selections, OutcomesOf).ToList();
        var total = Outcomes.Sum([.. outcomes.OfType<Outcomes>()]);
        var origins = _segment
            .Origins.Zip(_selections, Described)
            .Zip(outcomes, (origin, own) => own?.Into(origin, riskLevel) ?? origin);
        var review = new SegmentReview
        {
            Name = _segment.Name,
            Notices = Notices().DistinctBy(notice => notice.Message).SeriousFirst(),
            Currency = currency,
            ValuationDate = _segment.Valuation,
            LineOfBusiness = _assumptions.LineOfBusiness,
            PriorsVersion = _assumptions.ModelConfig?.InformedPriorsVersion,
            Seed = _assumptions.Seed,
            RiskLevel = riskLevel,
            Total = total.Into(new Figures(), riskLevel),
            Origins = [.. origins],
            Bridge = Bridge.Of(_segment, _methods, _bondy, _selections),
            Methods = _methods.Results(),
            LinkRatios = new LinkRatioTables(Table(_segment.Paid), Table(_segment.Reported)),
            Payments = total.Discounted is null ? null : Payments(),
            Diagnostics = SegmentDiagnostics.Of(_segment, _methods.Factors, _bondy, labels),
        };
        return new SegmentResult(review, total);

        LinkRatioTable? Table(LossHistory? history) =>
            _methods.Factors.FirstOrDefault(factors => factors.History == history) is { } own
                ? own.Table(_segment, _bondy.Alone(own.History)?.Factors, labels)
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
            EarnedPremium = origin.Premium,
            Paid = origin.Paid,
            Reported = origin.Reported,
        };

    /// <summary>A selection moves the draws and keeps their spread: to choose a lower mean is to know no more.</summary>
    private Outcomes? OutcomesOf(SegmentOrigin origin, Selection selection)
    {
        if (selection.Ultimate is not { } mean)
        {
            return null;
        }

        var own = selection.Source is { } source ? _bondy.Fits[source].Origins[origin.Period] : null;
        var ultimate = Centred(own?.Ultimate).Plus(mean);
        double[]? discounted = null;
        if (_pattern is not null && origin.Paid is { } paid)
        {
            var lost = _pattern
                .SharesOf(origin.Period)
                .Zip(_discountFactors, (share, factor) => share * (1 - factor))
                .Sum();
            discounted = ultimate.Plus(-paid).Times(1 - lost);
        }

        return new Outcomes(ultimate, Centred(own?.OneYear), discounted)
        {
            Premium = origin.Premium,
            Paid = origin.Paid,
            Reported = origin.Reported,
        };
    }

    /// <summary>With mean 0, and as many draws as the main fit has.</summary>
    private double[] Centred(double[]? draws)
    {
        var count = _bondy.Main.DrawCount;
        draws ??= new double[count];
        var all =
            draws.Length == count ? draws : [.. Enumerable.Range(0, count).Select(draw => draws[draw % draws.Length])];
        return all.Plus(-all.Mean());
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

    private List<Notice> Notices()
    {
        var origins = _segment.Origins.Zip(_selections).ToList();
        List<Notice> notices =
        [
            // The review lists its exclusions with their comments, so the fit's notice of them is left out.
            .. _bondy
                .Main.Notices.Where(notice => notice.Code is not (SeriousNotices.NotProjected or "excluded"))
                .ExceptBy(_segment.Notices.Select(notice => notice.Code), notice => notice.Code),
            .. _segment.Notices,
            .. _methods.Factors.SelectMany(factors => factors.Notices()),
        ];
        Note(
            SeriousNotices.NotProjected,
            "cannot be projected, since no other origin shows development from so young an age, and are left out of the total. Type an ultimate for each",
            (_, selection) => selection.Ultimate is null
        );
        Note(
            "no_range",
            "have an ultimate but no simulated range, so the total's range is too narrow",
            (_, selection) => selection is { Ultimate: not null, Source: null }
        );
        Note("ultimate_below_paid", "have a selected ultimate below what is paid", (origin, selection) =>
            selection.Ultimate < origin.Paid && selection.Ultimate != selection.Default
        );
        Note("method_replaced", "have no figure by the segment's method, and keep Bondy's", (origin, selection) =>
            _assumptions.Method is { } method
            && selection.Source is not null
            && !selection.Weights.ContainsKey(method.Text)
            && _assumptions.Origins?.GetValueOrDefault(origin.Name)
                is null
                    or { Method: null, Weights: null, Ultimate: null }
        );
        if (_bondy.Faults.TryGetValue(LossKinds.Both, out var fault))
        {
            notices.Add(new Notice("one_loss_fitted", $"The two losses could not be fitted together. {fault}"));
        }

        if (
            _bondy.MainLosses == LossKinds.Both
            && _methods.Factors.Where(loss => loss.IsJudged).ToList() is [var judged]
        )
        {
            var word = judged.History.Word;
            var weight = judged.History.IsPaid ? 1 - _bondy.Main.CaseWeight : _bondy.Main.CaseWeight;
            notices.Add(
                new Notice(
                    "one_loss_judged",
                    $"Bondy on both gives {word} losses a weight of {100 * weight:0}%, so the factors that you chose for "
                        + $"them move it by only that share. For their full effect, select a method on {word} losses."
                )
            );
        }

        return notices;

        void Note(string code, string what, Func<SegmentOrigin, Selection, bool> applies)
        {
            var names = origins
                .Where(pair => applies(pair.First, pair.Second))
                .Select(pair => pair.First.Name)
                .ToList();
            if (names.Count > 0)
            {
                notices.Add(new Notice(code, $"These origins {what}: {string.Join(", ", names)}."));
            }
        }
    }
}
