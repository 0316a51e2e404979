namespace SimRecorder.Tests.Child;

/// <summary>
/// Replaces an output again and again. Its first write is cut short, then its second, and so on, and only closing the
/// file reports that. The faults come from faults.c, which must have been loaded.
/// </summary>
public static class FaultyOutput
{
    /// <summary>
    /// Prints, for each fault, whether it was reported, and whether the earlier output is still there.
    /// </summary>
    public static int Run(string folder, string name)
    {
        for (var number = 1; ; number++)
        {
            var trial = Path.Combine(folder, $"fault-shut-{number}");
            var path = Path.Combine(trial, name);
            AnyOutput.Write(path, 1);
            var before = File.ReadAllBytes(path);
            File.WriteAllText(trial + ".armed", "");
            var outcome = "silent";
            try
            {
                AnyOutput.Write(path, 2);
            }
            catch (Exception error) when (error is IOException or SinkException)
            {
                outcome = File.ReadAllBytes(path).SequenceEqual(before) ? "kept" : "reported";
            }

            if (!File.Exists(trial + ".hit"))
                return 0;
            Console.WriteLine(outcome);
        }
    }
}
