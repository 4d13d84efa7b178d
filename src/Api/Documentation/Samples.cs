namespace Bondy.Api;

/// <summary>The files of the samples folder, which are built in.</summary>
internal static class Samples
{
    public static Triangle Triangle { get; } = BermudaJson.Read(Embedded.Bytes("samples/auto.json"));
}
