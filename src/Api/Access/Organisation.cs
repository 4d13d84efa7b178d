using Bondy.Reserving.Faults;

namespace Bondy.Api;

/// <summary>Whose data a request sees. Every query of the store is by organisation.</summary>
internal sealed record Organisation(string Name)
{
    private const int LongestName = 64;

    /// <summary>Owns what is stored without a key.</summary>
    public static Organisation Default { get; } = new("default");

    /// <summary>Case is ignored, as it is in the names of settings.</summary>
    public static Organisation Named(string name)
    {
        var isPlain = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
        if (name.Length is < 1 or > LongestName || !isPlain)
        {
            throw new SetupException(
                $"An organisation's name must be 1 to {LongestName} letters, digits, hyphens or underscores, "
                    + "such as motor-team."
            );
        }

        return new(name.ToLowerInvariant());
    }

    public static ValueTask<Organisation?> BindAsync(HttpContext context) =>
        ValueTask.FromResult(context.Features.Get<Organisation>());
}
