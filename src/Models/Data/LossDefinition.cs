namespace Bondy.Models;

public enum LossDefinition
{
    Paid,
    Reported,
    Incurred,
}

public static class LossFields
{
    public static string Word(this LossDefinition definition) => definition.ToString().ToLowerInvariant();

    public static string Field(this LossDefinition definition) => definition.Word() + "_loss";
}
