import fc from 'fast-check';

// Property tests repeat exactly; SEED=N tries other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221) });

// Where this is set, Node reads a certificate bundle at each of the tests' hundreds of starts.
delete process.env.NODE_EXTRA_CA_CERTS;
