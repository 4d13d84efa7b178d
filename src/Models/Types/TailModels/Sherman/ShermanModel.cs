using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;

namespace Bondy.Models.Types.TailModels.Sherman;

/// <summary>Sherman's (1984) inverse power curve: the annual factor into age j is 1 + exp(d - eᵏ log j).</summary>
internal sealed class ShermanModel : TailModel
{
    public override string Name => "Sherman";

    public override string Description =>
        "Bayesian tail model whose factors, less 1, fall as an inverse power of age: a heavier tail than Bondy's.";

    public override IReadOnlyList<CurveParameter> CurveParameters { get; } =
    [new("dev_intercept", new(0, 1)), new("sherman_exp", new(0, 1))];

    internal override ShermanOptions Defaults => new();

    protected override IReadOnlyList<DerivedParameter> Derived { get; } = [new("exponent", 1, Math.Exp)];

    public override ITailCurve Curve(IReadOnlyList<AgeRange> groups) => new ShermanCurve(groups);

    public override TailCurveDraws CurveDraws(double[] level, double[] decay)
    {
        var exponents = Array.ConvertAll(decay, Math.Exp);
        return (ages, first, logFactors) =>
        {
            logFactors.Clear();
            var term = new double[logFactors.Length];
            foreach (var (age, weight) in AnnualTerms.Of(ages))
            {
                TensorPrimitives.MultiplyAdd(
                    exponents.AsSpan(first, term.Length),
                    -Math.Log(age),
                    level.AsSpan(first, term.Length),
                    term
                );
                Elementary.Exp(term);
                TensorPrimitives.Add(term, 1, term);
                TensorPrimitives.Log<double>(term, term);
                TensorPrimitives.MultiplyAdd(term, weight, logFactors, logFactors);
            }
        };
    }

    private protected override FitPlan Plan(Training training)
    {
        PriorChoice.NoteUnusedLine(training);
        training.Notices.Add(
            "tail_cut",
            $"An inverse power curve need not converge, so the tail factor and ultimates stop at age {AnnualTerms.UltimateAge}."
        );
        return base.Plan(training);
    }

    /// <param name="Node">The age's place among the distinct ages, each evaluated once.</param>
    private readonly record struct NodeTerm(int Node, double Weight);

    private sealed class ShermanCurve : ITailCurve
    {
        private readonly NodeTerm[][] _terms;
        private readonly Vector<double>[] _logAges;
        private readonly Vector<double>[] _values;
        private readonly Vector<double>[] _slopes;
        private readonly int _nodes;

        public ShermanCurve(IReadOnlyList<AgeRange> groups)
        {
            var nodes = new OrderedDictionary<double, int>();
            _terms = [.. groups.Select(group => AnnualTerms.Of(group).Select(AtNode).ToArray())];
            _nodes = nodes.Count;
            _logAges = Lanes.Pack([.. nodes.Keys.Select(age => Math.Log(age))]);
            _values = Lanes.Allocate(nodes.Count);
            _slopes = Lanes.Allocate(nodes.Count);

            NodeTerm AtNode(AnnualTerm term)
            {
                var age = Math.Round(term.Age, 9);
                nodes.TryAdd(age, nodes.Count);
                return new NodeTerm(nodes[age], term.Weight);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Evaluate(
            double level,
            double decay,
            Vector<double>[] logFactor,
            Vector<double>[] byLevel,
            Vector<double>[] byDecay
        )
        {
            var exponent = Math.Exp(decay);
            var groups = _terms.Length;
            for (var i = 0; i < _logAges.Length; i++)
            {
                var excess = Elementary.Exp(new Vector<double>(level) - (exponent * _logAges[i]));
                _values[i] = LaneMath.LogOnePlus(excess);
                _slopes[i] = excess / (Vector<double>.One + excess);
            }

            for (var group = 0; group < groups; group++)
            {
                var value = 0.0;
                var slope = 0.0;
                var tilt = 0.0;
                foreach (var (node, weight) in _terms[group])
                {
                    var own = weight * _slopes.Scalars(_nodes)[node];
                    value += weight * _values.Scalars(_nodes)[node];
                    slope += own;
                    tilt -= own * _logAges.Scalars(_nodes)[node];
                }

                logFactor.Scalars(groups)[group] = value;
                byLevel.Scalars(groups)[group] = slope;
                byDecay.Scalars(groups)[group] = tilt * exponent;
            }
        }
    }
}
