import { useState, useSyncExternalStore } from 'react'
import { ActivityIndicator, Button, FlatList, StyleSheet, Text, View } from 'react-native'
import { usePagedRequest } from 'redux-inflight/react'
import { getPosts } from './requests'
import { foreground, online } from './sources'

export function PostList() {
  const { data, error, isLoading, isFetchingNext, loadNext, refetch } = usePagedRequest(
    getPosts,
    undefined,
    { refetchOnFocus: foreground, refetchOnReconnect: online },
  )
  const isOnline = useSyncExternalStore(online.subscribe, online.isActive)

  // `isFetching` would also show the spinner for loads that the user did not pull for.
  const [isPulled, setPulled] = useState(false)
  function refresh() {
    const release = () => setPulled(false)
    setPulled(true)
    refetch().then(release, release)
  }

  return (
    <View style={styles.screen}>
      {!isOnline && <Text style={styles.notice}>You are offline.</Text>}
      {error && (
        <View>
          <Text style={styles.notice}>{error.message}</Text>
          <Button title="Try again" onPress={refresh} />
        </View>
      )}
      <FlatList
        testID="posts"
        data={data?.pages.flatMap((page) => page.posts)}
        renderItem={({ item }) => <Text style={styles.post}>{item.title}</Text>}
        refreshing={isPulled && isOnline}
        onRefresh={refresh}
        // The footer changes the list's length, which would repeat a failed load without end.
        onEndReached={() => data?.hasNext && !error && loadNext()}
        ListFooterComponent={
          isOnline && (isLoading || isFetchingNext) ? (
            <ActivityIndicator aria-label="Loading" />
          ) : null
        }
      />
    </View>
  )
}

const styles = StyleSheet.create({
  screen: { flex: 1, paddingTop: 56, backgroundColor: 'white' },
  notice: { padding: 16, color: 'black', backgroundColor: 'cornsilk' },
  post: { padding: 24, fontSize: 18, color: 'black' },
})
