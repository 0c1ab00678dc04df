import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Child } from '../processes/child';

const KAFKA_VERSION = '4.2.0';

const COPY_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>talkpath</groupId>
  <artifactId>local-kafka</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
      <version>${KAFKA_VERSION}</version>
    </dependency>
    <!-- The broker's own list leaves this out, and without it the broker logs nothing. -->
    <dependency>
      <groupId>org.apache.logging.log4j</groupId>
      <artifactId>log4j-slf4j-impl</artifactId>
      <version>2.25.3</version>
    </dependency>
  </dependencies>
</project>
`;

/** The folder of the broker's jars. The first call for a user fetches them, under that user's Maven settings. */
export async function kafkaJars(): Promise<string> {
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'talkpath');
  const jars = join(cache, `kafka-${KAFKA_VERSION}`);
  if (existsSync(jars)) return jars;

  await mkdir(cache, { recursive: true });
  // Renamed when complete, so that neither an interruption nor a second process leaves half a broker.
  const draft = await mkdtemp(`${jars}.new-`);
  try {
    const pom = join(draft, 'pom.xml');
    await writeFile(pom, POM);
    await new Child({
      name: `Fetching Kafka ${KAFKA_VERSION} with Maven`,
      command: 'mvn',
      args: ['-B', '-q', '-f', pom, COPY_GOAL, '-DincludeScope=runtime', `-DoutputDirectory=${draft}/jars`],
      env: process.env,
      logFile: join(cache, 'maven.log'),
      whenAbsent:
        'Fetching Kafka needs Maven, and there is no mvn on the PATH (Debian: apt-get install maven).',
    }).succeeds();
    await rename(join(draft, 'jars'), jars).catch((error: Error) => {
      if (!existsSync(jars)) throw error;
    });
    return jars;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
