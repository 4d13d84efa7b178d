using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>The mean of the <see cref="PoissonBootstrap"/>, which suits only losses that rise.</summary>
internal sealed class BootstrapMethod() : FactorMethod(LossKinds.Paid, "bootstrap", "bootstrap")
{
    public override bool IsSimulated => true;

    public override Estimate Estimate(MethodInputs inputs) =>
        PoissonBootstrap.Of(inputs.Segment, inputs.FactorsOf(Loss), inputs.Assumptions.Seed ?? 0);
}
