using Bondy.Models.Data;
using Bondy.Reserving.Reviews.Contracts;
using Bondy.Reserving.Reviews.Data;
using Bondy.Reserving.Reviews.Factors;
using Bondy.Reserving.Reviews.Fits;

namespace Bondy.Reserving.Reviews.Selecting;

/// <summary>Every method's estimate for one segment, under its judgements.</summary>
internal sealed class MethodSet
{
    private readonly Dictionary<Method, Estimate> _estimates = [];
    private readonly Segment _segment;
    private readonly Simulations _bondy;

    public MethodSet(Segment segment, SegmentAssumptions assumptions, Simulations bondy)
    {
        _segment = segment;
        _bondy = bondy;
        Factors = [.. segment.Histories.Select(history => new SelectedFactors(history, assumptions))];
        foreach (var factors in Factors.Where(factors => factors.History.Links.Count > 0))
        {
            var isPaid = factors.History.IsPaid;
            var premium = new PremiumEstimates(segment, factors, assumptions);
            _estimates[isPaid ? Method.PaidChainLadder : Method.ReportedChainLadder] = ChainLadderEstimate.Of(
                segment,
                factors
            );
            _estimates[isPaid ? Method.PaidBornhuetterFerguson : Method.ReportedBornhuetterFerguson] =
                premium.BornhuetterFerguson();
            _estimates[isPaid ? Method.PaidBenktander : Method.ReportedBenktander] = premium.Benktander();
            _estimates[isPaid ? Method.PaidCapeCod : Method.ReportedCapeCod] = premium.CapeCod();
            if (isPaid)
            {
                _estimates[Method.PaidBootstrap] = Bootstrap.Of(segment, factors, assumptions.Seed ?? 0);
            }
        }

        foreach (var (method, simulation) in bondy.Fits)
        {
            _estimates[method] = Judged(method, simulation);
        }
    }

    /// <summary>For each loss that the segment has, paid first.</summary>
    public IReadOnlyList<SelectedFactors> Factors { get; }

    public Estimate this[Method method] => _estimates.GetValueOrDefault(method) ?? Estimate.Lacking(Lack(method));

    public OrderedDictionary<string, MethodResult> Results() =>
        new(Methods.All.Select(method => KeyValuePair.Create(method.Name(), this[method].Result(_segment))));

    private static bool Uses(Method method, bool paid) =>
        method == Method.BondyBoth || method.Name().Contains(paid ? "paid" : "reported", StringComparison.Ordinal);

    private string Lack(Method method) =>
        method switch
        {
            _ when Uses(method, paid: true) && _segment.Paid is null => "The triangle has no paid_loss.",
            _ when Uses(method, paid: false) && _segment.Reported is null => "The triangle has no reported_loss.",
            _ => _bondy.Faults.GetValueOrDefault(method)
                ?? "No origin has two evaluations, so there are no link ratios.",
        };

    /// <summary>A judged factor replaces Bondy's. With both losses, it counts by the weight that its loss has.</summary>
    private Estimate Judged(Method method, Simulation simulation)
    {
        var origins = _segment.Origins.Select(origin =>
            simulation.Origins.GetValueOrDefault(origin.Period) is { } own
                ? new MethodFigures { Ultimate = own.Mean * Effect(origin), StandardError = own.Sd }
                : new MethodFigures()
        );
        var warnings = simulation.Notices.Where(notice => notice.IsSerious() && method != _bondy.MainMethod).ToList();
        return new Estimate([.. origins])
        {
            StandardError = simulation.TotalSd,
            Note = warnings.Count > 0 ? string.Join(' ', warnings.Select(notice => notice.Message)) : null,
        };

        double Effect(SegmentOrigin origin)
        {
            var effect = 1.0;
            foreach (var factors in Factors.Where(factors => Uses(method, factors.History.IsPaid)))
            {
                var fitted = _bondy.Alone(factors.History)?.Factors;
                var share = factors.History.IsPaid ? 1 - simulation.CaseWeight : simulation.CaseWeight;
                var own = factors.Effect(fitted is null ? factors.Plain : factors.Of(fitted), origin.Period);
                effect *= Math.Pow(own, method == Method.BondyBoth ? share : 1);
            }

            return effect;
        }
    }
}
