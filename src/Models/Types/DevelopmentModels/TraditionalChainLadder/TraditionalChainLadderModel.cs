using Bondy.Models.Classical;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.DevelopmentModels.TraditionalChainLadder;

internal sealed class TraditionalChainLadderModel : ModelType
{
    public override string Name => "TraditionalChainLadder";

    public override ModelClass ModelClass => ModelClass.Development;

    public override string Description => "Average link ratios, giving one value a cell.";

    internal override TraditionalChainLadderOptions Defaults => new();

    internal override Development Develop(FittedModel fit, Posterior draws) =>
        new LinkDevelopment(draws, new LinkShares(fit.Training));

    private protected override FitPlan Plan(Training training)
    {
        PriorChoice.NoteUnusedLine(training);
        var options = training.Options<TraditionalChainLadderOptions>();
        var steps = StepSelection.Select(training.Data, options, LinkRatios.Rules, options.Decay, training.Notices);
        var ratios = LinkRatios.Of(steps, options.UseVolumeWeighting, training.Notices);
        return new DirectFitPlan(
            training,
            options.Decay,
            [.. steps.Where(step => ratios.Exists(ratio => ratio.Link.Matches(step)))],
            LinkRatios.AsPosterior(ratios)
        );
    }
}
