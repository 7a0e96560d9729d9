// A chosen file, as the API takes it.

export const MOST_BYTES = 14 * 2 ** 20;

/**
 * Rejects if the file has changed since it was chosen.
 * @param {File} file
 * @returns {Promise<string>}
 */
export function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });
}
