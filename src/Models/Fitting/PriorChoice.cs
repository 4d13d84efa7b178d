using Bondy.Models.Data;
using Bondy.Models.Priors;

namespace Bondy.Models.Fitting;

/// <summary>Finds the industry priors that a fit's options and data call for.</summary>
internal static class PriorChoice
{
    /// <summary>Null unless the options name a line.</summary>
    public static ChosenPriors? For(Training training)
    {
        var assumed = training.Counterpart is null ? null : IndustryPriors.Pooled;
        if ((training.Config.LineOfBusiness ?? assumed) is not { } name)
        {
            return null;
        }

        var code = IndustryPriors.LineNamed(name);
        var version = IndustryPriors.VersionNamed(training.Config.InformedPriorsVersion);

        // Fits with the first version keep their priors, unless the user says otherwise.
        var takesNameAsIs = version == IndustryPriors.First && training.Config.IncurredIncludesIbnr is null;
        var loss = takesNameAsIs ? training.LossDefinition : LossFor(training);
        var priors = IndustryPriors.All.Single(set => set.Version == version && set.LossDefinition == loss);
        var line = priors.Lines[code];
        if (training.Config.InformedPriorsVersion == "2022")
        {
            training.Notices.Add(
                "priors_version_replaced",
                $"The 2022 priors are proprietary and are not included. The version {version} is used instead."
            );
        }

        if (line.Proxy is { } proxy)
        {
            training.Notices.Add(
                "proxy_priors",
                $"The industry data does not cover {code}. "
                    + $"The priors of {proxy} ({IndustryPriors.LineNames[proxy].ToLowerInvariant()}) are its proxy, "
                    + $"with scales {IndustryPriors.ProxyWidening} times as wide; no backtest checks them."
            );
        }

        return new ChosenPriors(code, version, line);
    }

    /// <summary>For a type that takes a line, as clients send one, and has no industry priors.</summary>
    public static void NoteUnusedLine(Training training)
    {
        if (training.Config.LineOfBusiness is not null)
        {
            training.Notices.Add(
                "line_unused",
                $"{training.Type.Name} has no industry priors, so line_of_business has no effect on it."
            );
        }
    }

    /// <summary>The loss whose industry priors suit the fit.</summary>
    public static LossDefinition LossFor(Training training)
    {
        var stated = training.Config.IncurredIncludesIbnr;
        if (
            training.LossDefinition != LossDefinition.Incurred
            || !IncurredLosses.AreReported(training.Data, stated, training.Excluded)
        )
        {
            return training.LossDefinition;
        }

        if (stated is null)
        {
            training.Notices.Add(
                "incurred_as_reported",
                "incurred_loss develops upwards, so it is taken as paid plus case reserves, with the priors of "
                    + "reported losses. If it includes IBNR, set incurred_includes_ibnr to true."
            );
        }

        return LossDefinition.Reported;
    }
}
