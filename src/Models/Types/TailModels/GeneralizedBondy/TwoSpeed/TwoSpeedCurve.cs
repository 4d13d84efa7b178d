using System.Runtime.CompilerServices;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.TailModels.GeneralizedBondy.TwoSpeed;

/// <summary>
/// The log development still to come at a time t of the book's clock: a fast Bondy curve whose time is bent by κ, and
/// a slow one of either sign.
/// </summary>
internal readonly struct TwoSpeedCurve
{
    public const double LogThree = 1.0986122886681098;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwoSpeedCurve(ReadOnlySpan<double> terms, double slowUnit)
    {
        var odds = Math.Exp(-terms[(int)Term.BondyExp]);
        Beta = 1 / (1 + odds);
        LogBeta = Math.Log(Beta);

        // log (A β² / (1 - β)), using β / (1 - β) = 1 / odds.
        LogFast = terms[(int)Term.InitLogAta] + LogBeta + terms[(int)Term.BondyExp];
        Kappa = Math.Exp(terms[(int)Term.CurveShape]);
        BendScale = 1 / (Math.Exp(Kappa * LogThree) - 1);

        var growth = Math.Exp(terms[(int)Term.SlowLevel]);
        Slow = 0.5 * slowUnit * (growth - (1 / growth));
        SlowSize = 0.5 * slowUnit * (growth + (1 / growth));
        SlowBeta = 1 / (1 + Math.Exp(-terms[(int)Term.SlowExp]));
        LogSlowBeta = Math.Log(SlowBeta);
    }

    public double Beta { get; }

    public double LogBeta { get; }

    /// <summary>The log of the fast part's development after t = ½.</summary>
    public double LogFast { get; }

    public double Kappa { get; }

    /// <summary>
    /// Keeps the bent time at 0 and 1 where t is ½ and 1½, so that A β² is the first annual log factor.
    /// </summary>
    public double BendScale { get; }

    /// <summary>The slow part's development after <see cref="TwoSpeedVersion.SlowAnchor"/>.</summary>
    public double Slow { get; }

    /// <summary>A smooth, positive stand-in for the size of <see cref="Slow"/>.</summary>
    public double SlowSize { get; }

    public double SlowBeta { get; }

    public double LogSlowBeta { get; }

    public static TwoSpeedCurve AtLocations(PriorSet priors) =>
        new([.. TermNames.All.Select(name => priors.Normal(name).Location)], priors[TwoSpeedKeys.SlowUnit]);

    /// <summary>
    /// A half-normal log prior on the log development after t = ½ that exceeds a limit. Lognormal priors alone give a
    /// book whose data does not pin the curve a factor to ultimate with no finite mean.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogPriorOfExcess(double limit, TwoSpeedVersion version, Span<double> byTerms)
    {
        var spread = version.ExcessSpread;
        var years = 0.5 - version.SlowAnchor;
        var fast = Math.Exp(LogFast);
        var slowShare = Math.Exp(years * LogSlowBeta);
        var excess = (fast + (Slow * slowShare) - limit) / spread;
        if (limit == 0 || excess <= 0)
        {
            return 0;
        }

        var slope = -excess / spread;
        byTerms[(int)Term.InitLogAta] += slope * fast;
        byTerms[(int)Term.BondyExp] += slope * fast * (2 - Beta);
        byTerms[(int)Term.SlowLevel] += slope * SlowSize * slowShare;
        byTerms[(int)Term.SlowExp] += slope * Slow * slowShare * years * (1 - SlowBeta);
        return -0.5 * excess * excess;
    }

    public double Remaining(double time, double slowAnchor)
    {
        var bent = (Math.Pow(2 * time, Kappa) - 1) * BendScale;
        return Math.Exp(LogFast + (bent * LogBeta)) + (Slow * Math.Exp((time - slowAnchor) * LogSlowBeta));
    }
}
