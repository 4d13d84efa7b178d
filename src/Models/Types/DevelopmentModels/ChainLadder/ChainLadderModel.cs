using System.Numerics.Tensors;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Numerics;
using Bondy.Models.Predicting;
using Bondy.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.Models.Types.DevelopmentModels.ChainLadder;

/// <summary>A free factor for each link, and a variance in proportion to the last loss, falling with age.</summary>
internal sealed class ChainLadderModel : ModelType
{
    private const string Noise = "sigma_noise";
    private const string NoiseScale = "sigma_noise__sigma_scale";
    private const int MostLinks = 240;

    public override string Name => "ChainLadder";

    public override ModelClass ModelClass => ModelClass.Development;

    public override string Description =>
        "Bayesian chain ladder, with one factor a lag. It cannot go past the lags that it was fitted on.";

    internal override ChainLadderOptions Defaults => new();

    internal override Development Develop(FittedModel fit, Posterior draws) => new NoisyLinks(fit.Training, draws);

    internal override string AdviceOnPoorFit(FitReport fit) =>
        "Widen priors.ata__scale, or use TraditionalChainLadder, which takes each factor as observed.";

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<ChainLadderOptions>();
        var industry = PriorChoice.For(training);
        var decay =
            options.RecencyDecay is { IsLookup: true } && industry is not null
                ? industry.Line.RecencyDecay
                : options.Decay;
        var defaults = PriorSet.Of([
            .. PriorSet.Normal("ata", 0, 5),
            .. PriorSet.Normal(SharedKeys.SigmaIntercept, 0, 3),
            .. PriorSet.Normal(SharedKeys.SigmaSlope, -0.6, 0.3),
            (NoiseScale, 0.5),
        ]);
        defaults.CheckOverrides(options.Priors, "ata__loc", "ata__scale");
        var rules = new StepRules(NeedsPremium: false, AllowsNonPositive: options.LossFamily == LossFamily.Normal);

        // The links come from the data even when the fit ignores it.
        var usable = StepSelection.Select(
            training.Data,
            options with
            {
                PriorOnly = false,
            },
            rules,
            decay,
            training.Notices
        );
        var links = Link.Grid(usable);
        var steps = options.PriorOnly ? [] : usable;
        Link.RequireAtMost(MostLinks, links, Name);
        Matrix<double>? covariance = null;
        if (industry is not null)
        {
            (var means, covariance) = LineOf(training, industry).Restate(links);
            defaults = defaults.With([
                new("ata__loc", new PriorValue(means.ToArray())),
                new("ata__scale", new PriorValue(covariance.Diagonal().PointwiseSqrt().ToArray())),
            ]);
        }

        var priors = defaults.With(options.Priors);
        var factors = priors.NormalList("ata", links.Count);
        var noisy = options.UseLinearNoise ? [] : links;
        string[] names =
        [
            .. links.Select(link => link.Name(Link.LogFactor)),
            SharedKeys.SigmaIntercept,
            SharedKeys.SigmaSlope,
            .. noisy.Select(link => link.Name(Noise)),
        ];
        NormalPrior[] normals =
        [
            .. factors,
            priors.Normal(SharedKeys.SigmaIntercept),
            priors.Normal(SharedKeys.SigmaSlope),
            .. noisy.Select(_ => new NormalPrior(0, priors[NoiseScale])),
        ];
        var shape = new ChainLadderShape(training, links, steps, normals)
        {
            Correlations = options.UseMultivariate && covariance is not null ? new(factors, covariance) : null,
        };
        var report = training.Report(decay, steps.Count) with
        {
            LossFamily = options.LossFamily,
            LineOfBusiness = industry?.Code,
            InformedPriorsVersion = industry?.Version,
            Priors = priors.Values,
        };
        return new SampledFitPlan(training, report, steps, names, () => new ChainLadderDensity(shape))
        {
            Derived = [.. links.Select((link, i) => new DerivedParameter(link.Name("ata"), i, Math.Exp))],
            ToNatural = shape.ToNatural,
        };
    }

    private static LineFactors LineOf(Training training, ChosenPriors industry)
    {
        if (training.Data.Origins.Any(origin => Math.Round(origin.Period.LengthInMonths) != 12))
        {
            training.Notices.Add(
                "priors_for_years",
                "The industry's factors are those of accident years, and these origins have another length, so at the "
                    + "same lag they are at another stage. Set ata__loc, or leave line_of_business out."
            );
        }

        return FactorPriors.For(industry, PriorChoice.LossFor(training));
    }

    private sealed class NoisyLinks : LinkDevelopment
    {
        private readonly Training _training;
        private readonly GeometricSumDraws _variance;
        private readonly double[]?[] _noise;

        public NoisyLinks(Training training, Posterior draws)
            : base(draws, new LinkShares(training))
        {
            _training = training;
            _variance = new(draws[SharedKeys.SigmaIntercept], draws[SharedKeys.SigmaSlope]);
            _noise = [.. Links.Select(link => draws.Find(link.Link.Name(Noise)))];
        }

        public override void Variances(
            Stretch stretch,
            double premium,
            ReadOnlySpan<double> previous,
            int first,
            Span<double> result
        )
        {
            _variance.Log(new AgeRange(_training.Age(stretch.FromLag), _training.Age(stretch.ToLag)), first, result);
            var linksBefore = Links.TakeWhile(link => link.Link.Share(stretch.FromLag, stretch.ToLag) == 0).Count();
            if (_noise[linksBefore % Links.Count] is { } noise)
            {
                TensorPrimitives.Add<double>(result, noise.AsSpan(first, result.Length), result);
            }

            Elementary.Exp(result);
            TensorPrimitives.Multiply(result, previous, result);
        }
    }
}
