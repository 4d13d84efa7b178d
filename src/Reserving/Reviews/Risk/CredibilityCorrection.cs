using System.Numerics.Tensors;
using Bondy.Reserving.Reviews.Data;

namespace Bondy.Reserving.Reviews.Risk;

/// <summary>
/// A simulated path weighs its origin against the neighbours once, at its start. Next year's review will do so again,
/// and take back part of any surprise. That part is the difference between the response of an ultimate to a loss that
/// is a fact, and to one that is a draw. The weighing is a credibility estimate, as in Benktander (1976).
/// </summary>
/// <param name="fit">A few of its draws are enough.</param>
/// <param name="year">The simulated years.</param>
internal sealed class CredibilityCorrection(FittedModel fit, Prediction year, CancellationToken cancellation)
{
    private static readonly PredictConfig Means = new()
    {
        IncludeProcessRisk = false,
        EvalResolution = Resolution.Of(1, "year"),
    };

    private readonly List<Cell> _cells = [.. year.Future.Cells.GroupBy(cell => cell.Period, (_, own) => own.Last())];

    /// <param name="changes">By origin, the simulated changes in the best estimate.</param>
    public void Correct(Dictionary<Period, double[]> changes)
    {
        // An origin that is not over has not been weighed yet, and only its earned part counts today.
        var valuation = year.Observed.Cells.Max(cell => cell.EvaluationDate);
        var level = Gaps(raised: null);
        foreach (var field in year.Future.FieldNames().Where(field => field != Cumulation.PremiumField))
        {
            // Origins are at different ages, so raising all at once moves each by its own loss alone.
            var raised = Gaps(field);
            foreach (var cell in _cells.Where(cell => changes.ContainsKey(cell.Period) && cell.Period.End <= valuation))
            {
                var draws = cell.Values[field].Draws.ToArray();
                if (draws.Length > 1 && draws.Sd() > 0)
                {
                    var slope = (raised[cell.Period] - level[cell.Period]) / draws.Sd();
                    var own = changes[cell.Period];
                    TensorPrimitives.MultiplyAdd<double>(draws.Plus(-draws.Mean()), slope, own, own);
                }
            }
        }
    }

    private Dictionary<Period, double> Gaps(string? raised)
    {
        var asDraws = Ultimates(raised, loss => Value.Of([loss]));
        return Ultimates(raised, Value.Of)
            .ToDictionary(
                origin => origin.Key,
                origin => origin.Value - asDraws.GetValueOrDefault(origin.Key, origin.Value)
            );
    }

    /// <param name="raised">The field that is one sd above its mean.</param>
    private Dictionary<Period, double> Ultimates(string? raised, Func<double, Value> stated)
    {
        var cells = _cells.Select(cell => new Cell(
            cell.Period,
            cell.EvaluationDate,
            Fields.Of([.. cell.Values.Select(field => (field.Name, Typical(field.Name, field.Value)))])
        ));
        var later = year.Observed.Join(new Triangle(year.Future.Slices[0] with { Cells = [.. cells] }));
        var origins = fit.PlanPrediction(later, Means).Run(keepDraws: false, null, cancellation).Reserves.Origins;
        return origins.ToDictionary(origin => origin.Period, origin => origin.IsProjected ? origin.Ultimate.Mean() : 0);

        Value Typical(string field, Value value)
        {
            var draws = value.Draws.ToArray();
            return draws.Length > 1 ? stated(draws.Mean() + (field == raised ? draws.Sd() : 0)) : value;
        }
    }
}
