using System.Text.Json;

namespace Bondy.Models;

/// <summary>One version's priors for one loss definition: a file of the priors folder.</summary>
public sealed record IndustryPriors(
    string Version,
    LossDefinition LossDefinition,
    string Data,
    string Credit,
    string Method,
    long Seed,
    int Insurers,
    IReadOnlyDictionary<string, LinePriors> Lines
)
{
    public const string Latest = "schedule-p-2007-v2";
    public const string Pooled = "ALL";

    internal const double ProxyWidening = 1.5;

    internal const string First = "schedule-p-1997";

    private static readonly Dictionary<string, string> Proxies = new()
    {
        ["MO"] = "MC",
        ["PC"] = "PO",
        ["SL"] = "OO",
    };
    private static readonly Lazy<IReadOnlyList<IndustryPriors>> Embedded = new(Load);

    public static IReadOnlyDictionary<string, string> LineNames { get; } =
        new OrderedDictionary<string, string>
        {
            [Pooled] = "All lines, pooled",
            ["CA"] = "Commercial auto liability",
            ["MC"] = "Medical liability, claims made",
            ["MO"] = "Medical liability, occurrence",
            ["OO"] = "Other liability, occurrence",
            ["PC"] = "Product liability, claims made",
            ["PO"] = "Product liability, occurrence",
            ["PP"] = "Private passenger auto",
            ["SL"] = "Special liability",
            ["WC"] = "Workers' compensation",
        };

    public static IReadOnlyList<IndustryPriors> All => Embedded.Value;

    internal static JsonSerializerOptions FileOptions { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters =
            {
                new System.Text.Json.Serialization.JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower),
            },
            DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull,
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
            NewLine = "\n",
        };

    /// <summary>The version that a name stands for.</summary>
    /// <exception cref="InputException">There is no such version.</exception>
    public static string VersionNamed(string? name)
    {
        var version = name?.ToLowerInvariant();
        if (version is null or "latest" or "2022")
        {
            return Latest;
        }

        if (!All.Any(set => set.Version == version))
        {
            var versions = string.Join(" or ", All.Select(set => set.Version).Distinct());
            throw InputException.Option(
                "informed_priors_version",
                $"is {InputException.Quote(name)}, but must be latest or {versions}."
            );
        }

        return version;
    }

    /// <exception cref="InputException">There is no such line.</exception>
    public static string LineNamed(string name)
    {
        var code = name.ToUpperInvariant();
        if (!LineNames.ContainsKey(code))
        {
            throw InputException.Option(
                "line_of_business",
                $"is {InputException.Quote(name)}, but must be one of {string.Join(", ", LineNames.Keys)}."
            );
        }

        return code;
    }

    private static IReadOnlyList<IndustryPriors> Load() =>
        [
            .. typeof(IndustryPriors)
                .Assembly.GetManifestResourceNames()
                .Where(name => Enum.TryParse<LossDefinition>(Path.GetFileName(name), ignoreCase: true, out _))
                .Select(Read)
                .OrderBy(set => (set.Version, set.LossDefinition)),
        ];

    private static IndustryPriors Read(string resource)
    {
        using var file = typeof(IndustryPriors).Assembly.GetManifestResourceStream(resource) ?? Stream.Null;
        var set = JsonSerializer.Deserialize<IndustryPriors>(file, FileOptions)
            ?? throw new InvalidDataException(resource);
        var lines = new OrderedDictionary<string, LinePriors>();
        foreach (var code in LineNames.Keys)
        {
            lines[code] = set.Lines.GetValueOrDefault(code) ?? set.StandIn(Proxies[code]);
        }

        return set with
        {
            Lines = lines,
        };
    }

    private LinePriors StandIn(string proxy) =>
        Lines[proxy] with
        {
            Insurers = 0,
            Proxy = proxy,
            Priors = Lines[proxy]
                .Priors.ToDictionary(
                    prior => prior.Key,
                    prior =>
                        prior.Key.EndsWith("__scale", StringComparison.Ordinal)
                            ? Math.Round(ProxyWidening * prior.Value, 6)
                            : prior.Value
                ),
        };
}
