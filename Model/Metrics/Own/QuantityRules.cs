namespace WsnActors.Model;

/// <summary>What a run's own quantities must be like, so that they can be stored and drawn.</summary>
internal static class QuantityRules
{
    /// <exception cref="InputException">It cannot be used.</exception>
    public static void Check(Quantity quantity)
    {
        var name = quantity.Name ?? "";
        var isWellNamed = name.Length is > 0 and <= Limits.QuantityNameLength
            && char.IsAsciiLetter(name[0])
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
        if (!isWellNamed)
        {
            throw new InputException(
                $"A quantity cannot be named {Wording.Quote(name)}. Use up to {Limits.QuantityNameLength} English letters, digits "
                + "and underscores, and start with a letter, as in \"spare_j\".");
        }

        if (!IsShortText(quantity.Unit) || !IsShortText(quantity.Label))
        {
            throw new InputException($"The unit and the label of {name} must each be one line of up to {Limits.QuantityLabelLength} characters.");
        }

        if (!Enum.IsDefined(quantity.OverSensors) || !Enum.IsDefined(quantity.OverRounds))
        {
            throw new InputException($"OverSensors and OverRounds of {name} must be one of {string.Join(", ", Enum.GetNames<Statistic>())}.");
        }
    }

    /// <exception cref="InputException">It is not a number, or too large.</exception>
    public static void CheckValue(Quantity quantity, double value)
    {
        if (double.IsNaN(value) || Math.Abs(value) > Limits.QuantitySize)
        {
            throw new InputException(
                $"{quantity.Name} cannot be {value}. A value must be a number between -{Limits.QuantitySize:0e0} and {Limits.QuantitySize:0e0}. "
                + "Look for a division by zero.");
        }
    }

    /// <summary>Adds a quantity to those that are known, by name.</summary>
    /// <exception cref="InputException">It cannot be used, contradicts one of them, or is one too many.</exception>
    public static void Add(Dictionary<string, Quantity> known, Quantity quantity)
    {
        if (quantity.Name is not null && known.TryGetValue(quantity.Name, out var earlier))
        {
            CheckSame(earlier, quantity);
            return;
        }

        Check(quantity);
        CheckCount(known.Count + 1, quantity);
        known.Add(quantity.Name!, quantity);
    }

    public static void CheckSame(Quantity one, Quantity other)
    {
        if (one != other)
        {
            throw new InputException(
                $"Two quantities are named {one.Name}, and differ in unit, label or statistics. Declare it once, or rename one of them.");
        }
    }

    public static void CheckCount(int count, Quantity latest)
    {
        if (count > Limits.Quantities)
        {
            throw new InputException(
                $"With {latest.Name}, the run is past the limit of {Limits.Quantities} quantities. "
                + "Values are kept by sensor and round already, so a name need not contain either.");
        }
    }

    private static bool IsShortText(string? text) => text is { Length: <= Limits.QuantityLabelLength } && !text.Any(char.IsControl);
}
