namespace Bondy.Tests;

/// <summary>An empty store.</summary>
internal sealed class TestStore : IDisposable
{
    private readonly TempFolder _folder = new();

    public string[] Arguments => [$"--Bondy:DataDirectory={_folder.Path}"];

    public void Dispose() => _folder.Dispose();
}
