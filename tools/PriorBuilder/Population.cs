using Bondy.Models.Priors;
using Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Bondy.PriorBuilder;

/// <summary>How the terms vary from book to book. The premium's term is the logit of the whole weight.</summary>
internal sealed record Population(Vector<double> Mean, Matrix<double> Covariance)
{
    private const int Digits = 3;

    // With more freedom than this, the slow part can trade places with the fast one, and the chains mix badly.
    private const double WidestSlowDecay = 0.22;

    /// <summary>Rough and wide: where the estimation starts.</summary>
    public static Population Start(LossDefinition loss)
    {
        var isPaid = loss == LossDefinition.Paid;
        var terms = Fits.Version.Terms.Select(term => StartOf(term, isPaid)).ToList();
        return new Population(
            Vector<double>.Build.DenseOfEnumerable(terms.Select(term => term.Location)),
            Matrix<double>.Build.DenseOfDiagonalArray([.. terms.Select(term => term.Scale * term.Scale)])
        );
    }

    /// <summary>A fit's draws in these coordinates, a row for each.</summary>
    public static Matrix<double> Draws(FittedModel fit)
    {
        var priors = new PriorSet(fit.Report.Priors);
        var draws = Matrix<double>.Build.DenseOfColumnArrays(Fits.Version.Terms.Select(term => fit.Draws[term.Name()]));
        var logSize = new TwoSpeedSetting(fit.Training, priors, [], Fits.Version).LogSize;
        var logit = SpecialFunctions.Logit(priors[SharedKeys.PremiumWeight]);
        draws.SetColumn((int)Term.SigmaIntercept, draws.Column((int)Term.SigmaIntercept) - logSize);
        draws.SetColumn((int)Term.PremiumShift, draws.Column((int)Term.PremiumShift) + logit);
        return draws;
    }

    /// <summary>With the slow part's decay held near its mean.</summary>
    public Population Identified()
    {
        const int Slow = (int)Term.SlowExp;
        var narrowing = Matrix<double>.Build.DenseIdentity(Mean.Count);
        narrowing[Slow, Slow] = Math.Min(1, WidestSlowDecay / Math.Sqrt(Covariance[Slow, Slow]));
        return this with { Covariance = narrowing * Covariance * narrowing };
    }

    /// <summary>Each row's log density, but for a constant.</summary>
    public Vector<double> LogDensities(Matrix<double> draws)
    {
        var whitening = Covariance.Cholesky().Factor.Inverse();
        var centre = whitening * Mean;
        var whitened = draws.TransposeAndMultiply(whitening);
        whitened.MapIndexedInplace((_, column, value) => Math.Pow(value - centre[column], 2));
        return -0.5 * whitened.RowSums();
    }

    public LinePriors ToPriors(LossDefinition loss, int insurers)
    {
        var priors = new OrderedDictionary<string, double>();
        foreach (var (index, name) in Fits.Version.Terms.Select(TermNames.Name).Index())
        {
            priors[name + "__loc"] = Math.Round(index == (int)Term.PremiumShift ? 0 : Mean[index], Digits);
            priors[name + "__scale"] = Math.Round(Math.Sqrt(Covariance[index, index]), Digits);
        }

        var partial = PartialCorrelations();
        priors["init_log_ata__correlation"] = partial[TwoSpeedPrior.Place(Term.BondyExp, Term.InitLogAta)];
        priors["sigma_intercept__correlation"] = partial[TwoSpeedPrior.Place(Term.SigmaSlope, Term.SigmaIntercept)];
        priors[SharedKeys.PremiumWeight] = Math.Round(SpecialFunctions.Logistic(Mean[(int)Term.PremiumShift]), Digits);

        // Paid losses seldom fall, so their slow part is near lognormal. That of the others passes freely through zero.
        priors[TwoSpeedKeys.SlowUnit] = loss == LossDefinition.Paid ? 0.01 : 0.02;
        priors[TwoSpeedKeys.DepartureUnit] = 0.07;
        priors[TwoSpeedKeys.JumpUnit] = 1;

        // Few books have more than this still to come after their first year.
        priors[TwoSpeedKeys.UsualLimit] = loss == LossDefinition.Paid ? 2.5 : 2;
        return new LinePriors(insurers, 1, priors) { Correlations = partial };
    }

    private static NormalPrior StartOf(Term term, bool isPaid) =>
        term switch
        {
            Term.InitLogAta => new(isPaid ? 1.5 : 0.5, 1),
            Term.BondyExp => new(-0.5, 0.6),
            Term.SigmaIntercept => new(-2, 2),
            Term.SigmaSlope => new(-0.4, 0.35),
            Term.SigmaPower => new(-0.5, 1),
            Term.CurveShape => new(0, 0.3),
            Term.SlowLevel => new(isPaid ? 1.5 : 0, 1.2),
            Term.SlowExp => new(isPaid ? 0.9 : 0.6, WidestSlowDecay),
            Term.DepartureSize => new(isPaid ? -0.2 : 0.5, 0.8),
            Term.JumpIntercept => new(5, 1.6),
            Term.JumpSlope => new(0.1, 0.2),
            Term.JumpShape => new(-2, 1.5),
            Term.OriginTrend => new(0, isPaid ? 0.03 : 0.05),
            Term.PremiumShift => new(0.5, 1.2),
            Term.LateOriginTrend => new(0, isPaid ? 0.04 : 0.06),
            _ => new(0, 1),
        };

    /// <summary>The inverse of <see cref="TwoSpeedPrior.RootOfCorrelations"/>.</summary>
    private List<double> PartialCorrelations()
    {
        var root = Covariance.Cholesky().Factor.NormalizeRows(2);
        var partial = new List<double>();
        for (var row = 1; row < root.RowCount; row++)
        {
            var unexplained = 1.0;
            for (var column = 0; column < row; column++)
            {
                partial.Add(Math.Round(root[row, column] / Math.Sqrt(unexplained), Digits));
                unexplained -= root[row, column] * root[row, column];
            }
        }

        return partial;
    }
}
