/** A fleet has the same objects many times over, and one warning does for them all. */
import { perSession, type Session } from "./session";

const subjects = perSession(() => new Map<string, Set<string>>());

/**
 * Gives `message` for the first `subject` of a topic, such as `the tag "web"`. The second only tells that there are
 * more. A provider cannot know which is the last, so it cannot count them.
 */
export function warnOnce(session: Session, topic: string, subject: string, message: string): void {
    const seen = subjects(session).get(topic) ?? new Set<string>();
    subjects(session).set(topic, seen);
    if (seen.has(subject) || seen.size > 1) return;
    const [first] = seen;
    seen.add(subject);
    session.reporter.warn(
        first === undefined
            ? message
            : `The warning about ${first} also holds for ${subject}. It is not repeated for others.`,
    );
}
