using Bondy.Models.Classical.Formulas;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Methods;

/// <summary>Berquist and Sherman's method for claims that settle faster or slower than they did.</summary>
internal sealed class SettlementRateMethod() : BerquistShermanMethod(LossKinds.Paid, LossKinds.Paid)
{
    public override Estimate Estimate(MethodInputs inputs)
    {
        var claims = inputs.Claims;
        if (claims.Lack is { } lack)
        {
            return Methods.Estimate.Lacking(lack);
        }

        if (!claims.Origins.Any(origin => origin.Cells.Any(cell => cell.Closed > 0)))
        {
            return Methods.Estimate.Lacking("No claim has closed, so there is no rate of settlement.");
        }

        var restated = claims
            .Restated.SelectMany(origin => origin.Cells, (origin, cell) => ((origin.Period, cell.Date), cell.Paid))
            .ToDictionary();
        var curve = claims.Curve == PaidCurve.Linear ? "straight lines" : "exponential curves";
        return Develop(
            inputs,
            restated,
            $"Paid losses are restated to the latest share of claims closed at each age, along {curve}."
        );
    }
}
