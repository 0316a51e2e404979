namespace SimRecorder;

/// <summary>The mean of a part of a sample, and how much of the sample it is.</summary>
internal readonly record struct Part(double Mean, double Weight);

/// <summary>Means of independent parts that differ in size, such as batches.</summary>
internal static class WeightedParts
{
    /// <param name="parts">At least one. Each has weight.</param>
    public static Part Pooled(IReadOnlyList<Part> parts)
    {
        var (first, total) = (parts[0].Mean, parts.Sum(part => part.Weight));
        return new(first + (parts.Sum(part => part.Weight * (part.Mean - first)) / total), total);
    }

    /// <summary>Values of equal weight that have the pooled mean, and its error as that of a ratio.</summary>
    public static double[] Evened(IReadOnlyList<Part> parts)
    {
        var (mean, total) = Pooled(parts);
        return [.. parts.Select(part => mean + ((part.Mean - mean) * part.Weight * parts.Count / total))];
    }
}
