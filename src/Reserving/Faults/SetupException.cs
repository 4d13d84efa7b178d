namespace Bondy.Reserving.Faults;

/// <summary>Why Bondy cannot start, and the fix.</summary>
internal sealed class SetupException(string message, Exception? cause = null) : Exception(message, cause);
