namespace Bondy.Api;

/// <summary>Whose data a request sees. Every query of the store is by organisation.</summary>
internal sealed record Organisation(string Name)
{
    /// <summary>Owns what is stored without a key.</summary>
    public static Organisation Default { get; } = new("default");

    public static ValueTask<Organisation?> BindAsync(HttpContext context) => ValueTask.FromResult<Organisation?>(Default);
}
