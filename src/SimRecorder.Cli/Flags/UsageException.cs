namespace SimRecorder.Cli;

/// <summary>The command line asks for what cannot be done, whatever the files hold.</summary>
internal sealed class UsageException(string message) : Exception(message);
