using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.Together;

/// <summary>
/// A fit of two losses. Given both at a step's start, their changes have separate parameters, so the joint posterior
/// is a product of two factors. Each is sampled by itself, which is exact, and far quicker than sampling both at once.
/// </summary>
internal sealed class TogetherFitPlan : FitPlan
{
    private readonly FitPlan _main;
    private readonly FitPlan _supporting;
    private readonly TwoSpeedVersion _version;

    /// <param name="planOne">Plans the fit of one of the two.</param>
    public TogetherFitPlan(
        Func<Training, ChosenPriors, FitPlan> planOne,
        TwoSpeedVersion version,
        Training training,
        ChosenPriors? main,
        Training swapped,
        ChosenPriors? supporting
    )
        : base(training)
    {
        var withCase = training.LossDefinition == LossDefinition.Paid ? supporting : main;
        if (main is null || supporting is null || withCase?.Line.WithPaid is not { } ties)
        {
            throw InputException.Option(
                "supporting_loss",
                $"has no priors in the version {withCase?.Version}. Leave informed_priors_version out."
            );
        }

        TogetherNotices.NoteData(training, swapped.Data);
        _version = version;
        _main = planOne(training, Tied(main));
        _supporting = planOne(swapped, Tied(supporting));

        ChosenPriors Tied(ChosenPriors chosen) =>
            chosen with
            {
                Line = chosen.Line with
                {
                    Priors = new OrderedDictionary<string, double>(chosen.Line.Priors.Concat(ties)),
                },
            };
    }

    public override long Size => _main.Size + _supporting.Size;

    public override double Effort => _main.Effort + _supporting.Effort;

    public override int DrawCount => _main.DrawCount;

    internal override IReadOnlyList<Step> FittedSteps => _main.FittedSteps;

    internal override FitOutcome Estimate(IProgress<double>? progress, CancellationToken cancellation)
    {
        var (report, draws) = _main.Estimate(new Half(progress, 0), cancellation);
        var supporting = _supporting.Run(new Half(progress, 0.5), cancellation);
        var main = new FittedModel(Training, report, draws);
        var standalone = StandaloneUltimates.Of(main, supporting, _version, cancellation);
        var weights = CaseWeights.Draw(main, supporting, standalone);
        var parameters = new OrderedDictionary<string, ParameterSummary>(report.Parameters)
        {
            [TogetherKeys.Weight] = ParameterSummary.Of(weights),
        };
        var joint = report with
        {
            Supporting = supporting.Report,
            Parameters = parameters,
            Diagnostics = Worst(report.Diagnostics, supporting.Report.Diagnostics),
            Notices = [.. report.Notices, .. TogetherNotices.OfFit(supporting, standalone)],
        };
        string[] names =
        [
            .. draws.Names,
            TogetherKeys.Weight,
            .. supporting.Draws.Names.Select(name => FittedModel.SupportingPrefix + name),
        ];
        return new FitOutcome(
            joint,
            new Posterior(draws.Chains, names, [.. draws.Values, weights, .. supporting.Draws.Values])
        );
    }

    private static FitDiagnostics? Worst(FitDiagnostics? main, FitDiagnostics? other) =>
        main is null || other is null
            ? null
            : main with
            {
                Converged = main.Converged && other.Converged,
                Divergences = main.Divergences + other.Divergences,
                TreedepthHits = main.TreedepthHits + other.TreedepthHits,
                MinEbfmi = new[] { main.MinEbfmi, other.MinEbfmi }.Min(),
                MaxRhat = new[] { main.MaxRhat, other.MaxRhat }.Max(),
                MinEssBulk = new[] { main.MinEssBulk, other.MinEssBulk }.Min(),
                MinEssTail = new[] { main.MinEssTail, other.MinEssTail }.Min(),
                GradientEvaluations = main.GradientEvaluations + other.GradientEvaluations,
                Refits = main.Refits + other.Refits,
            };

    private sealed class Half(IProgress<double>? whole, double start) : IProgress<double>
    {
        public void Report(double value) => whole?.Report(start + (value / 2));
    }
}
