using System.Numerics.Tensors;
using Bondy.Models.Predicting;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using Bondy.Reserving.Reviews.Data;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.Reserving.Reviews.Risk;

/// <summary>
/// The best estimate a year from now, for each simulated year, without a fit for each. How a fit would respond is the
/// regression of the ultimates on that year's losses, of every origin, since all of them inform the pattern.
/// This is least-squares Monte Carlo (Longstaff and Schwartz 2001).
/// </summary>
internal static class OneYearRisk
{
    // Keeps the regression defined when two cells move as one.
    private const double Ridge = 1e-8;

    // With fewer draws than this for each regressor, it would fit their noise.
    private const int DrawsEach = 10;

    private const int SlopeDraws = 100;

    private static readonly string[] PersistentTerms =
    [
        TwoSpeedKeys.SharedNoise,
        TwoSpeedKeys.OriginNoise,
        FutureTerms.Shock,
        FutureTerms.Drift + "__scale",
    ];

    /// <param name="nextYear">The options that predicted the simulated years.</param>
    /// <param name="year">The simulated years, with their ultimates.</param>
    /// <returns>For each projected origin.</returns>
    public static Dictionary<Period, OneYearChange> Of(
        FittedModel fit,
        PredictConfig nextYear,
        Prediction year,
        CancellationToken cancellation
    )
    {
        var training = AsRefitted(fit).PlanPrediction(config: nextYear).Run(keepDraws: true, null, cancellation);
        var responses = Changes(year.Future, training, cancellation);
        var thinned = new FittedModel(fit.Training, fit.Report, fit.Draws.Thinned(SlopeDraws));
        new CredibilityCorrection(thinned, year, cancellation).Correct(responses);

        var explained = Changes(year.Future, year, cancellation);
        return year
            .Reserves.Origins.Where(origin => origin.IsProjected)
            .ToDictionary(
                origin => origin.Period,
                origin => new OneYearChange(responses[origin.Period], Residual(origin))
            );

        double[] Residual(OriginDraws origin)
        {
            var residual = origin.Ultimate.Plus(-origin.Ultimate.Mean());
            TensorPrimitives.Subtract<double>(residual, explained[origin.Period], residual);
            return residual;
        }
    }

    /// <summary>
    /// The fit without the terms that move all of its future steps together. Next year's fit will not learn them, but start
    /// them afresh, so a regression that could see them would respond too strongly.
    /// </summary>
    private static FittedModel AsRefitted(FittedModel fit)
    {
        return new FittedModel(fit.Training, WithoutPersistentTerms(fit.Report), fit.Draws);

        static FitReport WithoutPersistentTerms(FitReport report) =>
            report with
            {
                Priors = report.Priors.ToDictionary(
                    prior => prior.Key,
                    prior => PersistentTerms.Contains(prior.Key) ? new PriorValue(0) : prior.Value
                ),
                Supporting = report.Supporting is { } supporting ? WithoutPersistentTerms(supporting) : null,
            };
    }

    /// <param name="nextYear">The simulated years.</param>
    /// <param name="training">The same cells with their ultimates, from which the response is learnt.</param>
    /// <returns>For each projected origin, the changes from today's estimate.</returns>
    public static Dictionary<Period, double[]> Changes(
        Triangle nextYear,
        Prediction training,
        CancellationToken cancellation
    )
    {
        var count = training.Reserves.DrawCount;
        var origins = training.Reserves.Origins.Where(origin => origin.IsProjected);
        var regressors = Losses(training.Future, count)
            .Zip(Losses(nextYear, count), Regressor.Of)
            .OfType<Regressor>()
            .ToList();
        if (regressors.Count == 0)
        {
            return origins.ToDictionary(origin => origin.Period, _ => new double[count]);
        }

        var solver = Gram(regressors, cancellation).Cholesky();
        return origins.ToDictionary(origin => origin.Period, origin => ChangesOf(origin.Ultimate));

        double[] ChangesOf(double[] ultimate)
        {
            var centred = ultimate.Plus(-ultimate.Mean());
            var products = regressors.Select(regressor => TensorPrimitives.Dot<double>(regressor.Training, centred));
            var slopes = solver.Solve(Vector<double>.Build.DenseOfEnumerable(products));
            var changes = new double[count];
            foreach (var (regressor, slope) in regressors.Zip(slopes))
            {
                TensorPrimitives.MultiplyAdd<double>(regressor.Simulated, slope, changes, changes);
            }

            return changes;
        }
    }

    /// <summary>Each origin's losses at the year's end, neighbours summed if there are too many.</summary>
    private static IEnumerable<double[]> Losses(Triangle nextYear, int count)
    {
        var losses = nextYear
            .Cells.GroupBy(cell => cell.Period, (_, cells) => cells.Last())
            .SelectMany(cell => cell.Values)
            .Where(field => field.Value.HasDraws)
            .Select(field => field.Value.Draws.ToArray())
            .ToList();
        var together = Math.Max(1, (int)Math.Ceiling((double)losses.Count * DrawsEach / count));
        return losses.Chunk(together).Select(Amounts.Total).OfType<double[]>();
    }

    private static Matrix<double> Gram(List<Regressor> regressors, CancellationToken cancellation)
    {
        var gram = Matrix<double>.Build.DenseDiagonal(regressors.Count, 1 + Ridge);
        for (var row = 0; row < regressors.Count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < row; column++)
            {
                gram[row, column] = TensorPrimitives.Dot<double>(regressors[row].Training, regressors[column].Training);
                gram[column, row] = gram[row, column];
            }
        }

        return gram;
    }

    /// <summary>Both have mean 0, and the scale that gives the first a length of 1.</summary>
    private sealed record Regressor(double[] Training, double[] Simulated)
    {
        /// <summary>Null if it never varies.</summary>
        public static Regressor? Of(double[] training, double[] simulated)
        {
            const double Rounding = 1e-9;
            var centred = training.Plus(-training.Mean());
            var length = TensorPrimitives.Norm<double>(centred);
            return length > Rounding * TensorPrimitives.Norm<double>(training)
                ? new(centred.Times(1 / length), simulated.Plus(-simulated.Mean()).Times(1 / length))
                : null;
        }
    }
}
