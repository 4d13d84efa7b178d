namespace Bondy.Tests;

/// <summary>The trait of tests that <c>dotnet test</c> leaves to .ci/run, unless it is given a filter.</summary>
internal static class Slow
{
    public const string Trait = "Category";
    public const string Value = "Slow";
}
