namespace Bondy.Models;

/// <summary>The options of the model type TraditionalGCC.</summary>
public sealed record TraditionalGccOptions : WeightedOptions
{
    private const double DefaultDecay = 0.9;

    public TraditionalGccOptions()
    {
        LossDefinition = Models.LossDefinition.Reported;
        RecencyDecay = RecencyDecay.Of(DefaultDecay);
    }
}
