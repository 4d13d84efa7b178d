using Bondy.Models.Classical;
using Bondy.Models.Data;
using Bondy.Models.Fitting;
using Bondy.Models.Predicting;

namespace Bondy.Models.Types.DevelopmentModels.ManualAta;

internal sealed class ManualAtaModel : ModelType
{
    public override string Name => "ManualATA";

    public override ModelClass ModelClass => ModelClass.Development;

    public override string Description => "Age-to-age factors of your own choosing.";

    internal override ManualAtaOptions Defaults => new();

    internal override Development Develop(FittedModel fit, Posterior draws) => new LinkDevelopment(draws);

    private protected override FitPlan Plan(Training training)
    {
        var options = training.Options<ManualAtaOptions>();
        var offset = options.DevelopmentOffset;
        var months = options.DevelopmentResolution;
        var factors = MethodRules.Positive(options.AtaFactors, "ata_factors", fewest: 1);
        var ratios = factors.Select(
            (factor, i) => new LinkRatio(new Link(offset + (i * months), offset + ((i + 1) * months)), factor)
        );
        return new DirectFitPlan(training, decay: 1, steps: [], LinkRatios.AsPosterior([.. ratios]));
    }
}
