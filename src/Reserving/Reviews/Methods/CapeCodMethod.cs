using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Bornhuetter-Ferguson at the loss ratio of the book's own used-up premium (Stanard 1985).</summary>
internal sealed class CapeCodMethod(LossKinds loss) : FactorMethod(loss, "cape_cod", "Cape Cod")
{
    public override Estimate Estimate(MethodInputs inputs)
    {
        var ratios = new ExpectedLossRatios(inputs, inputs.FactorsOf(Loss));
        return ratios.Credit(ratios.OfCapeCod, iterations: 1);
    }
}
