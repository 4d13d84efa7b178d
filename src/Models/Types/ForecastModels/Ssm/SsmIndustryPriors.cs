using System.Text.Json;
using Bondy.Models.Priors;

namespace Bondy.Models.Types.ForecastModels.Ssm;

/// <param name="Books">How many books the priors were built from.</param>
/// <param name="Priors">For a year, with premium in units of the book's own yearly mean.</param>
internal sealed record SsmLine(int Books, Dictionary<string, double> Priors);

/// <summary>One version's priors for SSM, by loss and line: the file ssm.json in its folder.</summary>
internal sealed record SsmIndustryPriors(
    string Version,
    string Data,
    string Method,
    Dictionary<LossDefinition, Dictionary<string, SsmLine>> Losses
)
{
    public const string FileName = "ssm";

    public static IReadOnlyDictionary<string, double> For(ChosenPriors chosen, LossDefinition loss)
    {
        var set = Load(chosen.Version);
        var widening = chosen.Line.Proxy is null ? 1 : IndustryPriors.ProxyWidening;
        return set.Losses[loss][chosen.Line.Proxy ?? chosen.Code]
            .Priors.ToDictionary(
                prior => prior.Key,
                prior => prior.Key.EndsWith("scale", StringComparison.Ordinal) ? widening * prior.Value : prior.Value
            );
    }

    private static SsmIndustryPriors Load(string version)
    {
        var assembly = typeof(SsmIndustryPriors).Assembly;
        var resource = Array.Find(assembly.GetManifestResourceNames(), name =>
            name.Replace('\\', '/') == $"{version}/{FileName}"
        )
            ?? throw InputException.Option(
                "informed_priors_version",
                $"is {version}, which has no priors for SSM. Use {IndustryPriors.Latest}."
            );
        using var file = assembly.GetManifestResourceStream(resource) ?? Stream.Null;
        return JsonSerializer.Deserialize<SsmIndustryPriors>(file, IndustryPriors.FileOptions)
            ?? throw new InvalidDataException(resource);
    }
}
