// Package forge attacks the checker. It builds certificates whose claims are
// only just false, and decides by enumeration whether a certificate is true.
// Only tests use it.
package forge
