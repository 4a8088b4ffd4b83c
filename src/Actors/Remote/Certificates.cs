using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace ModCsa.Actors.Remote;

/// <summary>A private authority and this machine's certificate from it. Whoever holds such a certificate belongs to the cluster, under any name.</summary>
internal sealed class Certificates
{
    public const string AuthorityFile = "ca.crt";
    public const string CertificateFile = "node.crt";
    public const string KeyFile = "node.key";

    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2Collection _authorities;

    private Certificates(X509Certificate2Collection authorities, X509Certificate2 own)
    {
        _authorities = authorities;
        Own = own;
    }

    public X509Certificate2 Own { get; }

    public static bool ExistIn(string folder) => Array.Exists(FilesIn(folder), Path.Exists);

    public static string[] FilesIn(string folder) => Array.ConvertAll([AuthorityFile, CertificateFile, KeyFile], file => Path.Combine(folder, file));

    /// <summary>Writes a new set. The authority's key is never stored, so nobody can issue another certificate.</summary>
    public static void Create(string folder)
    {
        // Backdated, for machines whose clocks are behind.
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(10));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request($"ModCsa cluster {RandomNumberGenerator.GetHexString(8)}", authorityKey, X509KeyUsageFlags.KeyCertSign);
        using var authority = request.CreateSelfSigned(from, until);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        request = Request("modcsa-node", key, X509KeyUsageFlags.DigitalSignature);
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication), new Oid(ClientAuthentication)], false));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false));
        using var machine = request.Create(authority, from, until, RandomNumberGenerator.GetBytes(16));

        try
        {
            Directory.CreateDirectory(folder);
            WriteNew(Path.Combine(folder, KeyFile), key.ExportPkcs8PrivateKeyPem(), secret: true);
            WriteNew(Path.Combine(folder, CertificateFile), machine.ExportCertificatePem(), secret: false);
            WriteNew(Path.Combine(folder, AuthorityFile), authority.ExportCertificatePem(), secret: false);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write certificates to '{folder}': {failure.Message}", failure);
        }
    }

    public static Certificates Load(string folder)
    {
        try
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(Path.Combine(folder, AuthorityFile));
            using var pem = X509Certificate2.CreateFromPemFile(Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));

            // Windows cannot use a key for TLS as it comes from PEM.
            var certificates = new Certificates(authorities, X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null));
            return certificates.Trusts(certificates.Own)
                ? certificates
                : throw new InputException($"{Path.Combine(folder, CertificateFile)} has expired, or was not issued by the {AuthorityFile} beside it.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"'{folder}' must hold {AuthorityFile}, {CertificateFile} and {KeyFile}, as 'modcsa certs' writes them: {failure.Message}", failure);
        }
    }

    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return peer is not null && chain.Build(peer);
    }

    private static CertificateRequest Request(string name, ECDsa key, X509KeyUsageFlags usage)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(usage == X509KeyUsageFlags.KeyCertSign, false, 0, true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(usage, true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, false));
        return request;
    }

    private static void WriteNew(string path, string pem, bool secret)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (secret && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(path, options);
        file.Write(Encoding.ASCII.GetBytes(pem + "\n"));
    }
}
