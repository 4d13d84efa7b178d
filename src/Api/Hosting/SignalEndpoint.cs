using Bondy.Reserving.Faults;
using OpenTelemetry.Exporter;

namespace Bondy.Api;

/// <summary>The standard variables of one signal, which the library's exporters for one signal do not read.</summary>
internal static class SignalEndpoint
{
    /// <summary>What to lay over the general variables; null when the signal has no endpoint.</summary>
    public static Action<OtlpExporterOptions>? Of(IConfiguration configuration, string signal)
    {
        var prefix = $"OTEL_EXPORTER_OTLP_{signal}_";
        if (Given("ENDPOINT") is not { } address)
        {
            return null;
        }

        if (!Uri.TryCreate(address, UriKind.Absolute, out var endpoint) || endpoint.Scheme is not ("http" or "https"))
        {
            throw new SetupException($"{prefix}ENDPOINT must be a whole address, starting with http:// or https://.");
        }

        OtlpExportProtocol? protocol = Given("PROTOCOL") switch
        {
            null => null,
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => throw new SetupException($"{prefix}PROTOCOL must be grpc or http/protobuf."),
        };
        int? timeout = Given("TIMEOUT") switch
        {
            null => null,
            var text when int.TryParse(text, out var milliseconds) && milliseconds > 0 => milliseconds,
            _ => throw new SetupException($"{prefix}TIMEOUT must be a positive number of milliseconds."),
        };
        return options =>
        {
            options.Endpoint = endpoint;
            options.Protocol = protocol ?? options.Protocol;
            options.Headers = Given("HEADERS") ?? options.Headers;
            options.TimeoutMilliseconds = timeout ?? options.TimeoutMilliseconds;
        };

        string? Given(string name) => configuration[prefix + name] is { Length: > 0 } value ? value : null;
    }
}
