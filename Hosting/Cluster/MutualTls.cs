using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;
using WsnActors.Model;

namespace WsnActors.Hosting;

/// <summary>Both ends of every connection must show a certificate signed by the cluster's own authority. The system's authorities do not count.</summary>
internal sealed class MutualTls
{
    /// <summary>A peer tries again every second, and strangers could come without end.</summary>
    private const int MostRefusalsKept = 100;

    private readonly X509Certificate2Collection authorities = [];
    private readonly ConcurrentDictionary<string, bool> refusals = new();

    public MutualTls(string folder)
    {
        try
        {
            authorities.ImportFromPemFile(Path.Combine(folder, "ca.pem"));
            var path = Path.Combine(folder, "cert.pem");
            using var fromPem = X509Certificate2.CreateFromPemFile(path, Path.Combine(folder, "key.pem"));
            if (FlawOf(fromPem) is { } flaw)
            {
                throw new InputException($"{path} {flaw}. docs/cluster.md shows how to make certificates.");
            }

            // Windows cannot use a key that was never in a PKCS #12 container.
            Setup = new DotNettySslSetup(
                X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), null),
                suppressValidation: false,
                requireMutualAuthentication: true,
                validateCertificateHostname: false,
                (peer, _, _, _, _) => Admits(peer));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"--tls {folder}: {e.Message} The folder needs ca.pem, cert.pem and an unencrypted key.pem.");
        }
    }

    public DotNettySslSetup Setup { get; }

    /// <summary>Why peers were turned away, a sentence each.</summary>
    public IEnumerable<string> Refusals => refusals.Keys.Order(StringComparer.Ordinal);

    private static string DateOf(DateTime time) => $"{time.ToUniversalTime():yyyy-MM-dd HH:mm} UTC";

    private static string? FlawInTime(X509Certificate2 certificate) =>
        DateTime.Now > certificate.NotAfter ? $"expired on {DateOf(certificate.NotAfter)}"
        : DateTime.Now < certificate.NotBefore ? $"is not valid before {DateOf(certificate.NotBefore)}, and this machine's clock says {DateOf(DateTime.Now)}"
        : null;

    private bool Admits(X509Certificate2? peer)
    {
        var refusal = peer is null ? "A peer was refused: it showed no certificate."
            : FlawOf(peer) is { } flaw ? $"A peer was refused: its certificate {Wording.Quote(peer.Subject)} {flaw}."
            : null;
        if (refusal is not null && refusals.Count < MostRefusalsKept && refusals.TryAdd(refusal, true))
        {
            Log.Warning(refusal);
        }

        return refusal is null;
    }

    /// <summary>Words to follow the certificate's name; null if it is trusted.</summary>
    private string? FlawOf(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        if (chain.Build(certificate))
        {
            return null;
        }

        if (chain.ChainStatus.Any(status => status.Status is not (X509ChainStatusFlags.NotTimeValid or X509ChainStatusFlags.NotTimeNested)))
        {
            return $"is signed by {Wording.Quote(certificate.Issuer)}, which is not the authority in this machine's ca.pem";
        }

        var flawAbove = chain.ChainElements.Skip(1).Select(element => FlawInTime(element.Certificate)).FirstOrDefault(flaw => flaw is not null);
        return FlawInTime(certificate) ?? $"has an authority that {flawAbove ?? "is not valid now"}";
    }
}
